"""The steps that every request has, and the edition that follows from them."""

from datetime import datetime, timedelta

from ..guides.editions import NEVER, NEXT_POSSIBLE_CHANGE, Edition, nearest, pinned
from ..market import times
from ..market.identifiers import new_reference
from ..problems import Rule, either
from ..steps import moments
from ..steps.review import Review
from ..steps.values import string, text
from .request import Request

_CLOCK_SKEW = timedelta(minutes=1)


Header = tuple[str, datetime, str, str]
"""The first attributes of a request: version, created_at and the two references."""


def checked_header(steps: Review, request_type: type[Request]) -> Header:
    """Check the header, and settle the edition by which the other steps are judged."""
    given = steps.given
    created_at = now = times.now()
    if "created_at" in given:
        created_at = moments.instant(steps, "created_at")
        if steps.problems or created_at > now:
            created_at = _credible(steps, request_type, created_at, now)
    edition = request_type.editions[-1]
    is_current = edition.in_force(created_at) and created_at < NEXT_POSSIBLE_CHANGE
    if "version" in given or not is_current:
        edition = _edition(steps, request_type, created_at)
    steps.edition = edition
    return (
        edition.guide.version,
        moments.floor(created_at),
        text(steps, "document_number") if "document_number" in given else new_reference(),
        text(steps, "message_reference") if "message_reference" in given else new_reference(),
    )


def _credible(
    steps: Review, request_type: type[Request], created_at: datetime, now: datetime
) -> datetime:
    """Return the time of creation, or the present in place of one that failed."""
    if created_at - now > _CLOCK_SKEW and request_type.editions[-1].handbook:
        steps.error(
            Rule.FUTURE,
            "created_at",
            f"{created_at:%Y-%m-%d %H:%M} UTC lies in the future [494]. "
            "Pass an earlier time, or leave the step out to use the present.",
        )
    return created_at if steps.ok("created_at") else now


def _edition(steps: Review, request_type: type[Request], created_at: datetime) -> Edition:
    editions, is_pinned = request_type.editions, "version" in steps.given
    able = request_type.able_editions()
    candidates = pinned(editions, string(steps, "version")) if is_pinned else editions
    if not candidates:
        steps.error(
            Rule.VERSION,
            "version",
            f"{steps.shown('version')} is not supported here. Use {_versions(able)}. "
            "MIG 1.0 and the 1.2 draft are in `historic`.",
        )
        return nearest(able, created_at)
    edition = nearest(candidates, created_at)
    in_force = edition.in_force(created_at)
    if edition not in able or not (in_force or is_pinned or len(editions) == 1):
        fault = edition if is_pinned else f"the edition of {times.german_day(created_at)}"
        steps.error(
            Rule.EDITION,
            "version" if is_pinned else "created_at",
            f"{request_type.use_case} cannot be built in {fault}. Pin the version "
            f"{_versions(able)}, or create the request on {times.german_day(able[0].start)} "
            "or later.",
        )
        return able[-1]
    if not in_force:
        day = times.german_day(created_at)
        when = "was never in force" if edition.start == NEVER else f"is not in force on {day}"
        advice = f"MIG {edition.guide.version} {when}, and receivers take only the one in force."
        steps.warn(Rule.NOT_IN_FORCE, "version", advice)
    elif created_at >= NEXT_POSSIBLE_CHANGE:
        steps.warn(
            Rule.UNKNOWN_EDITION,
            "created_at",
            f"from {times.german_day(NEXT_POSSIBLE_CHANGE)} an edition may apply that this "
            f"release does not know; it used {edition}. Look for an update of reqote-builder.",
        )
    return edition


def _versions(editions: list[Edition]) -> str:
    return either(dict.fromkeys(repr(edition.guide.version) for edition in editions))

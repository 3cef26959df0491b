"""When a request is made, and the edition that follows from that."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from ..guides.editions import (
    EDITIONS,
    NEVER,
    Edition,
    edition_at,
    editions_of_version,
    started,
    todays_edition,
)
from ..market import times
from ..problems import Problem, Rule, either
from ..steps.given import Steps
from ..steps.moments import instant
from ..steps.values import string

_CLOCK_SKEW = timedelta(minutes=1)


def creation_time(steps: Steps) -> datetime:
    """Return the given time. If it is absent or wrong, return the present."""
    now = times.now()
    created_at = steps.optional("created_at", instant) or now
    if created_at - now > _CLOCK_SKEW and steps.edition.handbook:
        steps["created_at"].error(
            Rule.FUTURE,
            f"{created_at:%Y-%m-%d %H:%M} UTC lies in the future [494]. "
            "Pass an earlier time, or none at all to use the present.",
        )
    return created_at if steps.ok("created_at") else now


def chosen_edition(
    steps: Steps,
    created_at: datetime,
    use_case: str,
    editions: Sequence[Edition],
    able: Sequence[Edition],
) -> Edition:
    """Return the pinned edition or the one in force. Only those in `able` have the use case."""
    version = steps["version"]
    candidates = editions_of_version(editions, string(version)) if version else editions
    if not candidates:
        version.error(
            Rule.VERSION,
            f"{version.shown} is not supported here. Use {_versions(able)}. "
            "MIG 1.0 and the 1.2 draft are the historic use cases mig_1_0 and draft_1_2.",
        )
        return edition_at(able, created_at)
    edition = edition_at(candidates, created_at)
    if edition not in able or not (edition.in_force(created_at) or version or len(editions) == 1):
        unable = edition if version else f"the edition of {times.german_day(created_at)}"
        (version or steps["created_at"]).error(
            Rule.EDITION,
            f"{use_case} cannot be built in {unable}. Pin the version {_versions(able)}, "
            f"or create the request on {times.german_day(able[0].start)} or later.",
        )
        return todays_edition(able)
    return edition


def _versions(editions: Sequence[Edition]) -> str:
    return either(dict.fromkeys(repr(edition.guide.version) for edition in started(editions)))


def edition_warning(edition: Edition, moment: datetime, *, change: str = "") -> Problem | None:
    """Say why a receiver may not take a message of this edition at that moment.

    `change` is what the handbook in force objects to, if it is another one for the same guide.
    """
    if edition.is_current(moment):
        return None
    day, guide = times.german_day(moment), edition.guide
    in_force = [
        each for each in (edition, *EDITIONS) if each.guide is guide and each.in_force(moment)
    ]
    if not in_force:
        when = "was never in force" if edition.start == NEVER else f"is not in force on {day}"
        text = f"MIG {guide.version} {when}, and receivers take only the one in force."
        return Problem.warning(Rule.NOT_IN_FORCE, "version", text)
    if change:
        text = f"{edition} is not in force on {day}, and {change}. Build the request again."
        return Problem.warning(Rule.NOT_IN_FORCE, "version", text)
    if moment >= (may_end := in_force[0].may_end):
        text = (
            f"from {times.german_day(may_end)} an edition may apply that this "
            f"release does not know; it used {edition}. Look for an update of reqote-builder."
        )
        return Problem.warning(Rule.UNKNOWN_EDITION, "created_at", text)
    return None

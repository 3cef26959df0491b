"""A request that is built, and may or may not have to be written."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from ..answers.terms import terms_of
from ..edifact.parser import segments_in
from ..edifact.segments import Segment
from ..market.times import now
from ..message import Message
from ..problems import Problem, Rule

_ABOUT_THE_EDITION = (Rule.NOT_IN_FORCE, Rule.UNKNOWN_EDITION)


class Wish(NamedTuple):
    number: str | None
    """Its document number, or None if that is random, and so new in every run."""
    digest: bytes
    """Of its form: see `sameness.py`."""
    terms: bytes
    segments: Sequence[Segment]

    @classmethod
    def of(cls, message: str, number: str | None, digest: bytes) -> Self:
        segments = segments_in(message)
        return cls(number, digest, terms_of(segments), segments)


def warnings_for_today(message: Message) -> list[Problem]:
    """A request may have an old created_at, but its file is dated now, and judged by that."""
    warnings = [each for each in message.warnings if each.rule not in _ABOUT_THE_EDITION]
    return [*warnings, *filter(None, [message.request.edition_warning(now())])]

"""The editions: a guide, a handbook and the time in which they apply."""

from collections.abc import Sequence
from datetime import UTC, date, datetime
from itertools import pairwise

from attrs import evolve, field, frozen

from ..market.times import day_start, now
from . import reqote
from .guide import Guide

NEVER = datetime.max.replace(tzinfo=UTC)


@frozen(eq=False)
class Edition:
    guide: Guide
    handbook: str | None
    start: datetime
    end: datetime = NEVER
    may_end: datetime = field(default=NEVER, kw_only=True)
    """From then on, an edition that this release does not know may have replaced it."""
    com_formats: bool = field(default=False, kw_only=True)
    """Whether COM has the formats [939] and [940], and holds one address only."""
    single_address: str = field(default="[514]", kw_only=True)
    """The condition that says so."""
    has_product_list: bool = field(default=True, kw_only=True)
    """Whether its products come from the code list that this package has."""
    repeats_media: bool = field(default=False, kw_only=True)
    """Whether a contact may have two addresses of one medium."""
    without_contact: tuple[str, ...] = field(default=(), kw_only=True)
    """The Prüfidentifikatoren that have no place for the sender's contact."""

    def in_force(self, moment: datetime) -> bool:
        return self.start <= moment < self.end

    def is_current(self, moment: datetime) -> bool:
        """Tell whether it is in force, and no unknown edition can have replaced it."""
        return self.start <= moment < self.end and moment < self.may_end

    def cite(self, condition: str) -> str:
        """Return a condition to append to a text, if there is a handbook that has it."""
        return f" {condition}" if condition and self.handbook else ""

    def __str__(self) -> str:
        handbook = f" with AHB {self.handbook}" if self.handbook else ""
        return f"MIG {self.guide.version}{handbook}"


def in_succession(*editions: Edition, next_possible_change: date) -> tuple[Edition, ...]:
    """Let each edition end when the next starts."""
    ended = (evolve(edition, end=successor.start) for edition, successor in pairwise(editions))
    return (*ended, evolve(editions[-1], may_end=day_start(next_possible_change)))


EDITIONS = in_succession(
    Edition(reqote.MIG_1_2, "2.0a/2.1", day_start(date(2022, 10, 1)), has_product_list=False),
    Edition(reqote.MIG_1_3, "2.2", day_start(date(2023, 10, 1))),
    Edition(reqote.MIG_1_3B, "1.0a", day_start(date(2025, 6, 6)), com_formats=True),
    Edition(reqote.MIG_1_3C, "1.1", day_start(date(2025, 10, 1)), com_formats=True),
    Edition(
        reqote.MIG_1_3C,
        "1.2",
        day_start(date(2026, 10, 1)),
        com_formats=True,
        without_contact=("35005",),
    ),
    next_possible_change=date(2027, 10, 1),
)


def edition_at(editions: Sequence[Edition], moment: datetime) -> Edition:
    """Return the last of the editions that had started by then, or else the first."""
    for edition in reversed(editions):
        if edition.start <= moment:
            return edition
    return editions[0]


def todays_edition(editions: Sequence[Edition]) -> Edition:
    """That need not be the last, since an edition can be added before it starts."""
    return edition_at(editions, now())


def started(editions: Sequence[Edition]) -> Sequence[Edition]:
    """Return those up to today's. Advice names no edition that receivers do not know yet."""
    return editions[: editions.index(todays_edition(editions)) + 1]


def editions_of_version(editions: Sequence[Edition], version: str) -> list[Edition]:
    return [edition for edition in editions if edition.guide.version == version]

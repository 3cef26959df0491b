"""The consultation draft of MIG 1.2, which was never in force."""

from collections.abc import Iterable
from datetime import datetime
from typing import ClassVar, Self

from attrs import frozen

from ..builder import Builder, snapshot
from ..edifact.parser import MOST_SEGMENTS
from ..editions import Edition
from ..guides.tree import Node
from ..guides.writer import Entry
from ..market.identifiers import Kind
from ..problems import Rule
from ..request import (
    BARE_POSITION,
    Request,
    location_in,
    place_entry,
    time_entries,
    time_in,
)
from ..steps import moments, values
from ..steps.contact import optional_contact
from ..steps.moments import When
from ..steps.review import Given, Review
from .codes import Delivery, Granularity, Purpose, Quantity
from .described_values import (
    LEVELS,
    DescribedValues,
    checked_positions,
    position_entry,
    positions_in,
    unchecked,
)
from .guides import DRAFT_1_2

_DOCUMENT_CODES = dict(zip(Purpose, DRAFT_1_2.codes("BGM"), strict=True))
_DATES = {"start": "DTM+76", "billing_start": "DTM+203", "earliest_start": "DTM+469"}


@frozen(kw_only=True)
class Draft12(Request):
    use_case: ClassVar = "draft_1_2"
    document_codes: ClassVar = {code: purpose.value for purpose, code in _DOCUMENT_CODES.items()}
    editions: ClassVar = [Edition(DRAFT_1_2, None, None, repeats_media=True)]

    purpose: Purpose
    location: str
    start: datetime | None = None
    billing_start: datetime | None = None
    earliest_start: datetime | None = None
    note: str | None = None
    market_location_values: tuple[DescribedValues, ...] = ()
    tranche_values: tuple[DescribedValues, ...] = ()
    metering_location_values: tuple[DescribedValues, ...] = ()

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        purpose = steps["purpose"]
        request = cls(
            **cls._header(steps),
            sender=values.identifier(steps["sender"], Kind.MP_ID),
            receiver=values.identifier(steps["receiver"], Kind.MP_ID),
            contact=optional_contact(steps["contact"]),
            purpose=values.choice(purpose, Purpose) if purpose.present else Purpose.ESA_VALUES,
            location=values.identifier(steps["location"], Kind.MARKTLOKATION, Kind.MESSLOKATION),
            start=_time(steps["start"]),
            billing_start=_time(steps["billing_start"]),
            earliest_start=_time(steps["earliest_start"]),
            note=values.optional_text(steps["note"]),
            market_location_values=checked_positions(steps["market_location_values"]),
            tranche_values=checked_positions(steps["tranche_values"]),
            metering_location_values=checked_positions(steps["metering_location_values"]),
        )
        request._check_positions(steps)
        return request

    @classmethod
    def steps_in(cls, message: Node) -> dict[str, object]:
        return {
            **super().steps_in(message),
            "purpose": message.value("RFF+Z13"),
            "location": location_in(message),
            "note": message.value("FTX+ACB"),
            **{step: time_in(message, key) for step, key in _DATES.items()},
            **{step: positions_in(message, level) for step, level in LEVELS.items()},
        }

    @property
    def document_code(self) -> str:
        return _DOCUMENT_CODES[self.purpose]

    def entries(self) -> list[Entry]:
        positions = [
            (each, level) for step, level in LEVELS.items() for each in getattr(self, step)
        ]
        return [
            *super().entries(),
            *time_entries({key: getattr(self, step) for step, key in _DATES.items()}),
            *([Entry("FTX+ACB", [self.note])] if self.note else []),
            place_entry(self.location),
            BARE_POSITION,
            *(position_entry(*position, number) for number, position in enumerate(positions, 2)),
        ]

    def _check_positions(self, steps: Review) -> None:
        given = [step for step in LEVELS if getattr(self, step) or not steps[step].ok]
        if not given and self.purpose is not Purpose.ESA_VALUES:
            steps["purpose"].error(
                Rule.EDITION,
                f"without positions, a {self.purpose} of the draft is one of MIG 1.2 and is read "
                f"as such. Use {self.purpose.name.lower()}().version('1.2'), or add a position.",
            )
        if (count := _count(self.entries()) + 1) > MOST_SEGMENTS:
            text = f"makes {count} segments, but UNT can count {MOST_SEGMENTS}."
            steps[given[0]].error(Rule.TOO_MANY, f"{text} Spread them over several requests.")


def _count(entries: Iterable[Entry]) -> int:
    return sum(1 + _count(entry.children) for entry in entries)


def _time(given: Given) -> datetime | None:
    return moments.minute(given) if given.present else None


class Draft12Builder(Builder[Draft12]):
    __slots__ = ()

    def purpose(self, purpose: Purpose | str) -> Self:
        """The Prüfidentifikator; 35003 by default (BGM, RFF+Z13)."""
        return self._with("purpose", purpose)

    def location(self, id: str) -> Self:
        """The Marktlokation or Messlokation that the request is about (NAD+DP, LOC+172)."""
        return self._with("location", id)

    def start(self, day: When) -> Self:
        """The day, or any full minute, at which the service is planned to start (DTM+76)."""
        return self._with("start", day)

    def billing_start(self, day: When) -> Self:
        """When billing through the supplier is to start (DTM+203)."""
        return self._with("billing_start", day)

    def earliest_start(self, day: When) -> Self:
        """When billing through the supplier is to start at the earliest (DTM+469)."""
        return self._with("earliest_start", day)

    def note(self, text: str) -> Self:
        """A remark for the MSB, in German (FTX+ACB)."""
        return self._with("note", text)

    def market_location_values(
        self,
        *,
        months: int | Iterable[int] = (),
        quantity: Quantity | str | None = None,
        granularity: Granularity | str | None = None,
        delivery: Delivery | str | None = None,
        reference: str | None = None,
    ) -> Self:
        """Add a position for values of a Marktlokation (LIN Z27, CCI+Z35, CAV).

        `months` is the span to cumulate over (DTM+672), `reference` a Marktlokation (RFF+Z18).
        """
        position = unchecked(snapshot(months), quantity, granularity, delivery, reference)
        return self._with_more("market_location_values", (position,))

    def tranche_values(
        self,
        *,
        months: int | Iterable[int] = (),
        quantity: Quantity | str | None = None,
        granularity: Granularity | str | None = None,
        delivery: Delivery | str | None = None,
        reference: str | None = None,
    ) -> Self:
        """Add a position for a Tranche (LIN Z16), which `reference` names (RFF+Z20).

        It takes only active energy, and only by the quarter hour.
        """
        position = unchecked(snapshot(months), quantity, granularity, delivery, reference)
        return self._with_more("tranche_values", (position,))

    def metering_location_values(
        self,
        *,
        months: int | Iterable[int] = (),
        quantity: Quantity | str | None = None,
        granularity: Granularity | str | None = None,
        delivery: Delivery | str | None = None,
        reference: str | None = None,
    ) -> Self:
        """Add a position for a Messlokation (LIN Z19); `reference` is a Marktlokation (RFF+Z18)."""
        position = unchecked(snapshot(months), quantity, granularity, delivery, reference)
        return self._with_more("metering_location_values", (position,))


def draft_1_2() -> Draft12Builder:
    """Ask for a quote as the draft of 2021-07-30 proposed. Its messages carry a warning."""
    return Draft12Builder(Draft12)

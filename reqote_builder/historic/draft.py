"""The consultation draft of MIG 1.2, which was never in force."""

from collections.abc import Iterable
from datetime import datetime
from itertools import count
from typing import ClassVar, Self

from attrs import frozen

from ..builder import Builder, snapshot
from ..building.header import checked_header
from ..building.request import Request, location_in, time_in
from ..building.segments import place_segments, text_segment, time_segments
from ..edifact.occurrences import Occurrence
from ..edifact.parser import MOST_SEGMENTS
from ..guides.editions import NEVER, Edition
from ..guides.guide import Guide
from ..market.identifiers import MALO, MELO, MP_ID
from ..problems import Rule
from ..steps import moments, values
from ..steps.contact import optional_contact
from ..steps.ids import checked_location, identifier
from ..steps.moments import When
from ..steps.review import Review
from .codes import Delivery, Granularity, Purpose, Quantity
from .described_values import (
    LEVELS,
    DescribedValues,
    checked_positions,
    described_segments,
    positions_in,
    unchecked,
)
from .guides import DRAFT_1_2

_DOCUMENT_CODES = dict(zip(Purpose, DRAFT_1_2.codes("BGM"), strict=True))
_AROUND_THE_BODY = 4  # UNH, BGM, UNS and UNT
_DATES = {"start": "76", "billing_start": "203", "earliest_start": "469"}


@frozen(slots=False)
class Draft12(Request):
    use_case: ClassVar = "draft_1_2"
    document_codes: ClassVar = {code: purpose.value for purpose, code in _DOCUMENT_CODES.items()}
    editions: ClassVar = [Edition(DRAFT_1_2, None, NEVER, repeats_media=True)]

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
        request = cls(
            *checked_header(steps, cls),
            sender=identifier(steps, MP_ID, "sender"),
            receiver=identifier(steps, MP_ID, "receiver"),
            contact=optional_contact(steps),
            purpose=_purpose(steps),
            location=checked_location(steps, MALO, MELO)[0],
            start=_time(steps, "start"),
            billing_start=_time(steps, "billing_start"),
            earliest_start=_time(steps, "earliest_start"),
            note=values.optional_text(steps, "note"),
            market_location_values=checked_positions(steps, "market_location_values"),
            tranche_values=checked_positions(steps, "tranche_values"),
            metering_location_values=checked_positions(steps, "metering_location_values"),
        )
        request._check_positions(steps)
        return request

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        return {
            **super().steps_in(message),
            "purpose": message.value("RFF+Z13"),
            "location": location_in(message),
            "note": message.value("FTX+ACB"),
            **{step: time_in(message, f"DTM+{code}") for step, code in _DATES.items()},
            **{step: positions_in(message, level) for step, level in LEVELS.items()},
        }

    def document_code(self) -> str:
        return _DOCUMENT_CODES[self.purpose]

    def body(self, guide: Guide) -> list[str]:
        dates = {qualifier: getattr(self, step) for step, qualifier in _DATES.items()}
        segments = [
            *time_segments({"137": self.created_at, **dates}),
            *([text_segment("ACB", self.note)] if self.note else []),
            f"RFF+Z13:{self.purpose}",
            *self.partner_segments(),
            *place_segments(self.location),
            "LIN+1",
        ]
        numbers = count(2)
        for step, level in LEVELS.items():
            for position in getattr(self, step):
                segments += described_segments(position, level, next(numbers))
        return segments

    def _check_positions(self, steps: Review) -> None:
        given = [step for step in LEVELS if getattr(self, step) or not steps.ok(step)]
        if not given and self.purpose is not Purpose.ESA_VALUES:
            steps.error(
                Rule.EDITION,
                "purpose",
                f"without positions, a {self.purpose} of the draft is one of MIG 1.2 and is read "
                f"as such. Use {self.purpose.name.lower()}().version('1.2'), or add a position.",
            )
        if (size := len(self.body(DRAFT_1_2)) + _AROUND_THE_BODY) > MOST_SEGMENTS:
            text = f"makes {size} segments, but UNT can count {MOST_SEGMENTS}."
            steps.error(Rule.TOO_MANY, given[0], f"{text} Spread them over several requests.")


def _purpose(steps: Review) -> Purpose:
    is_given = "purpose" in steps.given
    return values.choice(steps, Purpose, "purpose") if is_given else Purpose.ESA_VALUES


def _time(steps: Review, step: str) -> datetime | None:
    return moments.minute(steps, step) if step in steps.given else None


class Draft12Builder(Builder[Draft12]):
    __slots__ = ()
    _request_type = Draft12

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
        return self._with_values(
            "market_location_values", months, quantity, granularity, delivery, reference
        )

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
        return self._with_values(
            "tranche_values", months, quantity, granularity, delivery, reference
        )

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
        return self._with_values(
            "metering_location_values", months, quantity, granularity, delivery, reference
        )

    def _with_values(self, step: str, months: object, *others: object) -> Self:
        return self._with_more(step, (unchecked(snapshot(months), *others),))


def draft_1_2() -> Draft12Builder:
    """Ask for a quote as the draft of 2021-07-30 proposed. Its messages carry a warning."""
    return Draft12Builder({})

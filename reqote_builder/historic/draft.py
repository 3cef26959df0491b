"""The consultation draft of MIG 1.2, which was never in force."""

from collections.abc import Iterable
from datetime import datetime
from itertools import count
from typing import ClassVar, Self

from attrs import frozen

from ..builder import BaseBuilder
from ..composition import segments
from ..composition.request import Request
from ..edifact.occurrences import Occurrence
from ..edifact.parser import MOST_SEGMENTS
from ..edifact.writer import Segments, segment_count
from ..guides.editions import NEVER, Edition
from ..guides.guide import Guide
from ..market.identifiers import MALO, MELO, Id
from ..problems import Rule
from ..steps.contact import checked_contact
from ..steps.given import Steps, snapshot
from ..steps.ids import IdLike, identifier, partner
from ..steps.moments import When, minute
from ..steps.values import checked_note, choice
from .codes import Delivery, Granularity, Purpose, Quantity
from .described_values import (
    LEVELS,
    DescribedValues,
    checked_positions,
    position_parts,
    position_segments,
    positions_in,
)
from .guides import DRAFT_1_2

_DOCUMENT_CODES = dict(zip(Purpose, DRAFT_1_2.codes("BGM"), strict=True))
_DATES = {"start": "76", "billing_start": "203", "earliest_start": "469"}


class Draft12Builder(BaseBuilder["Draft12"]):
    """The steps of a request by the 1.2 draft. Each returns a new builder, and `build()` checks
    them all.

    It needs sender, receiver, purpose and location.
    """

    def purpose(self, purpose: Purpose | str) -> Self:
        """The Prüfidentifikator; 35003 by default (BGM, RFF+Z13)."""
        return self._with("purpose", purpose)

    def location(self, id: IdLike) -> Self:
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
        reference: IdLike | None = None,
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
        reference: IdLike | None = None,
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
        reference: IdLike | None = None,
    ) -> Self:
        """Add a position for a Messlokation (LIN Z19); `reference` is a Marktlokation (RFF+Z18)."""
        return self._with_values(
            "metering_location_values", months, quantity, granularity, delivery, reference
        )

    def _with_values(self, step: str, months: object, *others: object) -> Self:
        return self._with_more(step, (position_parts(snapshot(months), *others),))


def draft_1_2() -> Draft12Builder:
    """Ask for a quote as the draft of 2021-07-30 proposed. Its messages carry a warning."""
    return Draft12Builder(Draft12, {})


@frozen(slots=False)
class Draft12(Request):
    """A checked request by the 1.2 draft, as `Message.request` has it. Times are in UTC.

    Its attributes are named after the steps: version, created_at, document_number,
    message_reference, sender, receiver, contact, purpose, location, start, billing_start,
    earliest_start, note, market_location_values, tranche_values and metering_location_values.
    The methods are not public.
    """

    use_case: ClassVar = "draft_1_2"
    document_codes: ClassVar = {code: purpose.value for purpose, code in _DOCUMENT_CODES.items()}
    editions: ClassVar = [Edition(DRAFT_1_2, None, NEVER, repeats_media=True)]

    purpose: Purpose
    location: Id
    start: datetime | None = None
    billing_start: datetime | None = None
    earliest_start: datetime | None = None
    note: str | None = None
    market_location_values: tuple[DescribedValues, ...] = ()
    tranche_values: tuple[DescribedValues, ...] = ()
    metering_location_values: tuple[DescribedValues, ...] = ()

    @classmethod
    def from_steps(cls, steps: Steps) -> Self:
        request = cls(
            *cls.header(steps, partner),
            contact=steps.optional("contact", checked_contact),
            purpose=choice(steps["purpose"], Purpose) if "purpose" in steps else Purpose.ESA_VALUES,
            location=identifier(steps["location"], MALO, MELO),
            start=steps.optional("start", minute),
            billing_start=steps.optional("billing_start", minute),
            earliest_start=steps.optional("earliest_start", minute),
            note=steps.optional("note", checked_note),
            market_location_values=checked_positions(steps["market_location_values"]),
            tranche_values=checked_positions(steps["tranche_values"]),
            metering_location_values=checked_positions(steps["metering_location_values"]),
        )
        request._check_positions(steps)
        return request

    def _check_positions(self, steps: Steps) -> None:
        given = [step for step in LEVELS if getattr(self, step) or not steps.ok(step)]
        if not given and self.purpose is not Purpose.ESA_VALUES:
            steps["purpose"].error(
                Rule.EDITION,
                f"without positions, a {self.purpose} of the draft is one of MIG 1.2 and is read "
                f"as such. Add a position, or use {self.purpose.name.lower()} with version '1.2'.",
            )
        if (size := segment_count(self.content(DRAFT_1_2))) > MOST_SEGMENTS:
            excess = f"makes {size} segments, but UNT can count {MOST_SEGMENTS}."
            steps[given[0]].error(Rule.TOO_MANY, f"{excess} Spread them over several requests.")

    def document_code(self) -> str:
        return _DOCUMENT_CODES[self.purpose]

    def body(self, guide: Guide) -> Segments:
        body = [
            *[
                segments.time_segment(qualifier, getattr(self, step))
                for step, qualifier in _DATES.items()
            ],
            segments.text_segment("ACB", self.note),
            ("RFF", ("Z13", self.purpose)),
            *self.partner_segments(),
            *segments.location(self.location),
            segments.BARE_POSITION,
        ]
        numbers = count(2)
        for step, level in LEVELS.items():
            for position in getattr(self, step):
                body += position_segments(position, level, next(numbers))
        return body

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        return super().steps_in(message) | {
            **{step: segments.time_in(message, qualifier) for step, qualifier in _DATES.items()},
            "note": segments.text_in(message, "ACB"),
            "purpose": message.value("RFF+Z13"),
            "location": segments.location_in(message),
            **{step: positions_in(message, level) for step, level in LEVELS.items()},
        }

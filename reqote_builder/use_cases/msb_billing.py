"""35002: a supplier asks to have the metering billed through itself."""

from datetime import datetime
from typing import ClassVar, Self

from attrs import frozen

from ..builder import UseCaseBuilder
from ..guides.tree import Node
from ..guides.writer import Entry
from ..market.identifiers import Kind
from ..request import (
    BARE_POSITION,
    Request,
    location_in,
    one_of,
    place_entry,
    power_partners,
    time_entries,
    time_in,
)
from ..steps import moments, values
from ..steps.contact import checked_contact
from ..steps.moments import When
from ..steps.review import Review


@frozen(kw_only=True)
class MsbBilling(Request):
    use_case: ClassVar = "msb_billing"
    document_codes: ClassVar = {"Z29": "35002"}

    location: str
    start: datetime | None = None
    earliest_start: datetime | None = None

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        start, earliest = steps["start"], steps["earliest_start"]
        one_of(start, earliest, "the request has exactly one of DTM+203 and DTM+469 [1] [2]")
        return cls(
            **cls._header(steps),
            **power_partners(steps),
            contact=checked_contact(steps["contact"]),
            location=values.identifier(steps["location"], Kind.MARKTLOKATION),
            start=moments.day_start(start) if start.present else None,
            earliest_start=moments.day_start(earliest) if earliest.present else None,
        )

    @classmethod
    def steps_in(cls, message: Node) -> dict[str, object]:
        return super().steps_in(message) | {
            "location": location_in(message),
            "start": time_in(message, "DTM+203"),
            "earliest_start": time_in(message, "DTM+469"),
        }

    def entries(self) -> list[Entry]:
        dates = time_entries({"DTM+203": self.start, "DTM+469": self.earliest_start})
        return [*super().entries(), *dates, place_entry(self.location), BARE_POSITION]


class MsbBillingBuilder(UseCaseBuilder[MsbBilling]):
    __slots__ = ()

    def start(self, day: When) -> Self:
        """Bill through you from exactly this day (DTM+203)."""
        return self._with("start", day)

    def earliest_start(self, day: When) -> Self:
        """Bill through you from this day or the next possible one (DTM+469)."""
        return self._with("earliest_start", day)


def msb_billing() -> MsbBillingBuilder:
    """Ask the MSB to bill the metering of a Marktlokation through the supplier (35002)."""
    return MsbBillingBuilder(MsbBilling)

"""35002: a supplier asks to have the metering billed through itself."""

from datetime import datetime
from typing import ClassVar, Self

from attrs import frozen

from ..builder import UseCaseBuilder
from ..building.header import checked_header
from ..building.request import Request, location_in, time_in
from ..building.segments import place_segments, time_segments
from ..edifact.occurrences import Occurrence
from ..guides.guide import Guide
from ..market.identifiers import MALO
from ..steps.contact import checked_contact
from ..steps.ids import identifier
from ..steps.moments import When, day_start
from ..steps.review import Review
from .rules import one_of, power_partner

_PRUEFIDENTIFIKATOR = "35002"


@frozen(slots=False)
class MsbBilling(Request):
    use_case: ClassVar = "msb_billing"
    document_codes: ClassVar = {"Z29": _PRUEFIDENTIFIKATOR}

    location: str
    start: datetime | None = None
    earliest_start: datetime | None = None

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        reason = "the request has exactly one of DTM+203 and DTM+469 [1] [2]"
        one_of(steps, "start", "earliest_start", reason)
        return cls(
            *checked_header(steps, cls),
            sender=power_partner(steps, "sender"),
            receiver=power_partner(steps, "receiver"),
            contact=checked_contact(steps),
            location=identifier(steps, MALO, "location"),
            start=day_start(steps, "start") if "start" in steps.given else None,
            earliest_start=day_start(steps, "earliest_start")
            if "earliest_start" in steps.given
            else None,
        )

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        return super().steps_in(message) | {
            "location": location_in(message),
            "start": time_in(message, "DTM+203"),
            "earliest_start": time_in(message, "DTM+469"),
        }

    def body(self, guide: Guide) -> list[str]:
        return [
            *time_segments({"137": self.created_at, "203": self.start, "469": self.earliest_start}),
            f"RFF+Z13:{_PRUEFIDENTIFIKATOR}",
            *self.partner_segments(),
            *place_segments(self.location),
            "LIN+1",
        ]


class MsbBillingBuilder(UseCaseBuilder[MsbBilling]):
    __slots__ = ()
    _request_type = MsbBilling

    def start(self, day: When) -> Self:
        """Bill through you from exactly this day (DTM+203)."""
        return self._with("start", day)

    def earliest_start(self, day: When) -> Self:
        """Bill through you from this day or the next possible one (DTM+469)."""
        return self._with("earliest_start", day)


def msb_billing() -> MsbBillingBuilder:
    """Ask the MSB to bill the metering of a Marktlokation through the supplier (35002)."""
    return MsbBillingBuilder({})

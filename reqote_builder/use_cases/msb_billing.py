"""35002: a supplier asks to have the metering billed through itself."""

from datetime import datetime
from typing import ClassVar, Self

from attrs import frozen

from ..builder import Builder
from ..composition import segments
from ..composition.request import Request
from ..edifact.occurrences import Occurrence
from ..edifact.writer import Segments
from ..guides.guide import Guide
from ..market.identifiers import MALO, Id
from ..steps.contact import checked_contact
from ..steps.given import Steps
from ..steps.ids import identifier
from ..steps.moments import When, advise_on_wrong_year, checked_day

_PRUEFIDENTIFIKATOR = "35002"


class MsbBillingBuilder(Builder["MsbBilling"]):
    """The steps of a 35002. Each returns a new builder, and `build()` checks them all.

    It needs sender, receiver, contact, location (a Marktlokation), and start or earliest_start.
    """

    def start(self, day: When) -> Self:
        """Bill through you from exactly this day (DTM+203)."""
        return self._with("start", day)

    def earliest_start(self, day: When) -> Self:
        """Bill through you from this day or the next possible one (DTM+469)."""
        return self._with("earliest_start", day)


def msb_billing() -> MsbBillingBuilder:
    """Ask the MSB to bill the metering of a Marktlokation through the supplier (35002)."""
    return MsbBillingBuilder(MsbBilling, {})


@frozen(slots=False)
class MsbBilling(Request):
    """A checked 35002, as `Message.request` has it. Times are in UTC.

    Its attributes are named after the steps: version, created_at, document_number,
    message_reference, sender, receiver, contact, location, start and earliest_start. The
    methods are not public.
    """

    use_case: ClassVar = "msb_billing"
    document_codes: ClassVar = {"Z29": _PRUEFIDENTIFIKATOR}

    location: Id
    start: datetime | None = None
    earliest_start: datetime | None = None

    @classmethod
    def from_steps(cls, steps: Steps) -> Self:
        reason = "the request has exactly one of DTM+203 and DTM+469 [1] [2]"
        steps.one_of("start", "earliest_start", reason)
        request = cls(
            *cls.header(steps),
            contact=checked_contact(steps["contact"]),
            location=identifier(steps["location"], MALO),
            start=steps.optional("start", checked_day),
            earliest_start=steps.optional("earliest_start", checked_day),
        )
        advise_on_wrong_year(steps, request.start, request.created_at)
        return request

    def body(self, guide: Guide) -> Segments:
        return [
            segments.time_segment("203", self.start),
            segments.time_segment("469", self.earliest_start),
            ("RFF", ("Z13", _PRUEFIDENTIFIKATOR)),
            *self.partner_segments(),
            *segments.location(self.location),
            segments.BARE_POSITION,
        ]

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        return super().steps_in(message) | {
            "start": segments.time_in(message, "203"),
            "earliest_start": segments.time_in(message, "469"),
            "location": segments.location_in(message),
        }

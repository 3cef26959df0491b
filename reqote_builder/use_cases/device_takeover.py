"""35001: a new MSB asks the old one for a quote to take over its devices."""

from datetime import datetime
from typing import ClassVar, Literal, Self

from attrs import frozen

from ..builder import Builder
from ..composition import segments
from ..composition.request import Request
from ..edifact.occurrences import Occurrence
from ..edifact.writer import Segments
from ..guides.guide import Guide
from ..market import times
from ..market.identifiers import MELO, Id, Sector, sector_of
from ..problems import Rule
from ..steps.contact import checked_contact
from ..steps.given import Given, Steps
from ..steps.ids import identifier, partner
from ..steps.moments import When, advise_on_wrong_year, checked_day, instant
from ..steps.values import choice

_PRUEFIDENTIFIKATOR = "35001"


class DeviceTakeoverBuilder(Builder["DeviceTakeover"]):
    """The steps of a 35001. Each returns a new builder, and `build()` checks them all.

    It needs sender, receiver, contact, location (a Messlokation) and start.
    """

    def start(self, day: When) -> Self:
        """The day on which you take over: 00:00 for power, 06:00 for gas (DTM+76)."""
        return self._with("start", day)

    def sector(self, sector: Sector | Literal["power", "gas"]) -> Self:
        """Power or gas, needed only between two GLNs. It sets the hour in DTM+76."""
        return self._with("sector", sector)


def device_takeover() -> DeviceTakeoverBuilder:
    """Ask the old MSB for a quote to take over the devices of a Messlokation (35001)."""
    return DeviceTakeoverBuilder(DeviceTakeover, {})


@frozen(slots=False)
class DeviceTakeover(Request):
    """A checked 35001, as `Message.request` has it. Times are in UTC.

    Its attributes are named after the steps: version, created_at, document_number,
    message_reference, sender, receiver, contact, location, start and sector. The methods are
    not public.
    """

    use_case: ClassVar = "device_takeover"
    document_codes: ClassVar = {"311": _PRUEFIDENTIFIKATOR}

    location: Id
    start: datetime
    sector: Sector

    @classmethod
    def from_steps(cls, steps: Steps) -> Self:
        header = cls.header(steps, partner)
        sector = _sector(steps, header.sender, header.receiver)
        request = cls(
            *header,
            contact=checked_contact(steps["contact"]),
            location=identifier(steps["location"], MELO),
            start=_start(steps["start"], sector),
            sector=sector or Sector.POWER,
        )
        advise_on_wrong_year(steps, request.start, request.created_at)
        return request

    def steps_to_repeat(self) -> dict[str, object]:
        steps = super().steps_to_repeat()
        if sector_of(self.sender) or sector_of(self.receiver):
            del steps["sector"]  # it followed from the partners, which may now change
        return steps

    def body(self, guide: Guide) -> Segments:
        return [
            segments.time_segment("76", self.start),
            ("RFF", ("Z13", _PRUEFIDENTIFIKATOR)),
            *self.partner_segments(),
            *segments.location(self.location),
            segments.BARE_POSITION,
        ]

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        start = segments.time_in(message, "76")
        partners = segments.party_in(message, "MS"), segments.party_in(message, "MR")
        return super().steps_in(message) | {
            "start": start,
            "location": segments.location_in(message),
            # Between two GLNs only the hour tells the sector.
            "sector": None if any(map(sector_of, partners)) else times.sector_by_hour(start),
        }


def _sector(steps: Steps, sender: str, receiver: str) -> Sector | None:
    """Return the sector whose day applies [UB3], or None if the steps do not settle it."""
    ours, theirs = sector_of(sender), sector_of(receiver)
    named = steps.optional("sector", lambda given: choice(given, Sector))
    if ours and theirs and ours != theirs:
        steps["receiver"].error(
            Rule.SECTOR,
            f"{receiver} is a {theirs} partner, but the sender {sender} is a {ours} partner. "
            "Use the IDs of one sector.",
        )
        return None
    if sector := theirs or ours:
        if named and named != sector:
            reason = f"is {named}, but the partners' IDs belong to {sector}."
            steps["sector"].unwanted(Rule.SECTOR, reason)
        return sector
    if sender and receiver and not named:
        reason = "Two GLNs do not tell whether the day starts at 00:00 or 06:00 [UB3]."
        steps["sector"].missing(reason)
    return named if steps.ok("sector") else None


def _start(given: Given, sector: Sector | None) -> datetime:
    return checked_day(given, times.DAY_STARTS[sector], "[UB3]") if sector else instant(given)

"""35001: a new MSB asks the old one for a quote to take over its devices."""

from datetime import datetime
from typing import ClassVar, Literal, Self

from attrs import frozen

from ..builder import UseCaseBuilder
from ..building.header import checked_header
from ..building.request import Request, location_in, time_in
from ..building.segments import place_segments, time_segment
from ..edifact.occurrences import Occurrence
from ..guides.guide import Guide
from ..market import times
from ..market.identifiers import MELO, MP_ID, Sector, sector_of
from ..problems import Rule
from ..steps import moments, values
from ..steps.contact import checked_contact
from ..steps.ids import identifier
from ..steps.moments import When
from ..steps.review import Review

_PRUEFIDENTIFIKATOR = "35001"


@frozen(slots=False)
class DeviceTakeover(Request):
    use_case: ClassVar = "device_takeover"
    document_codes: ClassVar = {"311": _PRUEFIDENTIFIKATOR}

    location: str
    start: datetime
    sector: Sector

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        header = checked_header(steps, cls)
        sender = identifier(steps, MP_ID, "sender")
        receiver = identifier(steps, MP_ID, "receiver")
        sector = _sector(steps, sender, receiver)
        return cls(
            *header,
            sender,
            receiver,
            contact=checked_contact(steps),
            location=identifier(steps, MELO, "location"),
            start=_start(steps, sector),
            sector=sector or Sector.POWER,
        )

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        start = time_in(message, "DTM+76")
        steps = super().steps_in(message) | {"location": location_in(message), "start": start}
        if not (sector_of(message.value("NAD+MS")) or sector_of(message.value("NAD+MR"))):
            # Between two GLNs only the hour tells the sector.
            hour = times.german(start).time() if isinstance(start, datetime) else None
            steps["sector"] = Sector.GAS if hour == times.GAS_DAY else Sector.POWER
        return steps

    def body(self, guide: Guide) -> list[str]:
        return [
            time_segment("137", self.created_at),
            time_segment("76", self.start),
            f"RFF+Z13:{_PRUEFIDENTIFIKATOR}",
            *self.partner_segments(),
            *place_segments(self.location),
            "LIN+1",
        ]


def _sector(steps: Review, sender: str, receiver: str) -> Sector | None:
    """Return the sector whose day applies [UB3], or None if the steps do not settle it."""
    ours, theirs = sector_of(sender), sector_of(receiver)
    named = values.choice(steps, Sector, "sector") if "sector" in steps.given else None
    if ours and theirs and ours != theirs:
        steps.error(
            Rule.SECTOR,
            "receiver",
            f"{receiver} is a {theirs} partner, but the sender {sender} is a {ours} partner. "
            "Use the IDs of one sector.",
        )
        return None
    if sector := theirs or ours:
        if named and named != sector:
            text = f"is {named}, but the partners' IDs belong to {sector}. Leave the step out."
            steps.error(Rule.SECTOR, "sector", text)
        return sector
    if sender and receiver and not named:
        reason = "Two GLNs do not tell whether the day starts at 00:00 or 06:00 [UB3]."
        steps.missing("sector", reason)
    return named if steps.ok("sector") else None


def _start(steps: Review, sector: Sector | None) -> datetime:
    if sector is None:
        return moments.instant(steps, "start")
    return moments.day_start(steps, "start", day=times.DAY_STARTS[sector], condition="UB3")


class DeviceTakeoverBuilder(UseCaseBuilder[DeviceTakeover]):
    __slots__ = ()
    _request_type = DeviceTakeover

    def start(self, day: When) -> Self:
        """The day on which you take over: 00:00 for power, 06:00 for gas (DTM+76)."""
        return self._with("start", day)

    def sector(self, sector: Sector | Literal["power", "gas"]) -> Self:
        """Power or gas, needed only between two GLNs. It sets the hour in DTM+76."""
        return self._with("sector", sector)


def device_takeover() -> DeviceTakeoverBuilder:
    """Ask the old MSB for a quote to take over the devices of a Messlokation (35001)."""
    return DeviceTakeoverBuilder({})

"""35001: a new MSB asks the old one for a quote to take over its devices."""

from datetime import datetime
from typing import ClassVar, Literal, Self

from attrs import frozen

from ..builder import UseCaseBuilder
from ..guides.tree import Node
from ..guides.writer import Entry
from ..market import times
from ..market.identifiers import Kind, Sector, sector_of
from ..problems import Rule
from ..request import BARE_POSITION, Request, location_in, place_entry, time_entry, time_in
from ..steps import moments, values
from ..steps.contact import checked_contact
from ..steps.moments import When
from ..steps.review import Review


@frozen(kw_only=True)
class DeviceTakeover(Request):
    use_case: ClassVar = "device_takeover"
    document_codes: ClassVar = {"311": "35001"}

    location: str
    start: datetime
    sector: Sector

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        header = cls._header(steps)
        sender = values.identifier(steps["sender"], Kind.MP_ID)
        receiver = values.identifier(steps["receiver"], Kind.MP_ID)
        sector = _sector(steps, sender, receiver)
        start = steps["start"]
        return cls(
            **header,
            sender=sender,
            receiver=receiver,
            contact=checked_contact(steps["contact"]),
            location=values.identifier(steps["location"], Kind.MESSLOKATION),
            start=moments.day_start(start, sector, "UB3") if sector else moments.instant(start),
            sector=sector or Sector.POWER,
        )

    @classmethod
    def steps_in(cls, message: Node) -> dict[str, object]:
        start = time_in(message, "DTM+76")
        steps = super().steps_in(message) | {"location": location_in(message), "start": start}
        if not (sector_of(message.value("NAD+MS")) or sector_of(message.value("NAD+MR"))):
            # Between two GLNs only the hour tells the sector.
            hour = start.time() if isinstance(start, datetime) else None
            steps["sector"] = Sector.GAS if hour == times.DAY_STARTS[Sector.GAS] else Sector.POWER
        return steps

    def entries(self) -> list[Entry]:
        start = time_entry("DTM+76", self.start)
        return [*super().entries(), start, place_entry(self.location), BARE_POSITION]


def _sector(steps: Review, sender: str, receiver: str) -> Sector | None:
    """Return the sector whose day applies [UB3], or None if the steps do not settle it."""
    given, ours, theirs = steps["sector"], sector_of(sender), sector_of(receiver)
    named = values.choice(given, Sector) if given.present else None
    if ours and theirs and ours != theirs:
        steps["receiver"].error(
            Rule.SECTOR,
            f"{receiver} is a {theirs} partner, but the sender {sender} is a {ours} partner. "
            "Use the IDs of one sector.",
        )
        return None
    if sector := theirs or ours:
        if named and named != sector:
            text = f"is {named}, but the partners' IDs belong to {sector}. Leave the step out."
            given.error(Rule.SECTOR, text)
        return sector
    if sender and receiver and not named:
        given.missing("Two GLNs do not tell whether the day starts at 00:00 or 06:00 [UB3].")
    return named if given.ok else None


class DeviceTakeoverBuilder(UseCaseBuilder[DeviceTakeover]):
    __slots__ = ()

    def start(self, day: When) -> Self:
        """The day on which you take over: 00:00 for power, 06:00 for gas (DTM+76)."""
        return self._with("start", day)

    def sector(self, sector: Sector | Literal["power", "gas"]) -> Self:
        """Power or gas, needed only between two GLNs. It sets the hour in DTM+76."""
        return self._with("sector", sector)


def device_takeover() -> DeviceTakeoverBuilder:
    """Ask the old MSB for a quote to take over the devices of a Messlokation (35001)."""
    return DeviceTakeoverBuilder(DeviceTakeover)

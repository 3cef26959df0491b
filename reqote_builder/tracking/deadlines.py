"""By when the MSB must answer."""

from datetime import date, datetime, time

from attrs import frozen

from ..market import times
from ..market.identifiers import Sector
from ..market.processes import process_of
from ..market.working_days import deadline, working_day_after
from ..message import Message
from ..steps.arguments import Arguments
from ..steps.moments import When

_APERAK_FOR_EVERY_REQUEST_FROM = date(2025, 6, 6)
_FORMAT_CHANGES = ((4, 1), (10, 1))  # on these days an APERAK may take until midnight


@frozen
class Deadlines:
    """Instants in UTC. None if the market has no such deadline, or if we do not know it.

    Attributes:
        acknowledgement: For the APERAK.
        answer: For the quote or the refusal.
    """

    acknowledgement: datetime | None
    answer: datetime | None


def deadlines(message: Message, *, received_at: When | None = None) -> Deadlines:
    """Return by when the MSB must answer. `received_at` is the message's own time by default."""
    with Arguments() as check:
        check.instance("message", message, Message, "the Message that build() returns")
        moment = check.time("received_at", received_at)
    sector = getattr(message.request, "sector", Sector.POWER)  # only a 35001 exists for gas
    return deadlines_for(message.pruefidentifikator, sector, moment or message.created_at)


def deadlines_for(
    pruefidentifikator: str | None, sector: Sector, received_at: datetime
) -> Deadlines:
    day, acknowledgement = times.german_day(received_at), None
    if pruefidentifikator and sector is Sector.POWER and day >= _APERAK_FOR_EVERY_REQUEST_FROM:
        # The APERAK for an order is due within 45 minutes, but nobody should be told to remind
        # that soon. So we allow as long as for a request: until noon of the next working day.
        due = working_day_after(day, 1)
        is_change = (due.month, due.day) in _FORMAT_CHANGES
        acknowledgement = deadline(received_at, 1) if is_change else times.day_start(due, time(12))
    return Deadlines(acknowledgement, deadline(received_at, _days_to_answer(pruefidentifikator)))


def _days_to_answer(pruefidentifikator: str | None) -> int | None:
    if not (process := process_of(pruefidentifikator)):
        return None
    days = {process.request: process.days_to_quote, process.order: process.days_to_reply}
    return days.get(pruefidentifikator or "")

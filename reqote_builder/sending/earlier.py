"""A request that the record has already, and what became of it."""

from collections.abc import Iterable
from enum import IntEnum, auto

from attrs import frozen

from ..answers.answer import Reason
from ..tracking.history import History
from ..tracking.sent import Sent


class Fate(IntEnum):
    """From the best to the worst."""

    UNDER_WAY = auto()
    """The MSB has not said no. Perhaps it has said nothing at all."""
    REFUSED = auto()
    """The MSB has the request, but will not do it."""
    REJECTED = auto()
    """An APERAK turned down its content, so it counts as never received."""
    VOID = auto()
    """A CONTRL turned down its file, so it counts as never received."""


@frozen(eq=False)
class Earlier:
    sent: Sent
    fate: Fate = Fate.UNDER_WAY
    reasons: tuple[Reason, ...] = ()
    """Why the MSB said no, if it did."""

    @property
    def has_arrived(self) -> bool:
        return self.fate in (Fate.UNDER_WAY, Fate.REFUSED)


def earlier_requests(histories: Iterable[History]) -> list[Earlier]:
    requests = (each for each in histories if each.sent.is_request)
    return [Earlier(each.sent, _fate_of(each), each.reasons) for each in requests]


def names_of(requests: Iterable[Earlier]) -> set[str | None]:
    """Return the names by which the AS4 gateway knows their files."""
    return {each.sent.market_name for each in requests}


def _fate_of(history: History) -> Fate:
    rejections = history.rejections
    if not rejections:
        return Fate.REFUSED if history.reasons else Fate.UNDER_WAY
    return Fate.REJECTED if any(each.kind == "APERAK" for each in rejections) else Fate.VOID

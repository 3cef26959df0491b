"""The requests that the record has already, and what became of each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum, auto
from functools import cached_property

from attrs import frozen

from ..answers.answer import Reason
from ..answers.lookup import find_location
from ..problems import short_repr
from ..tracking.history import History
from ..tracking.sent import Sent
from .sameness import read_digest
from .wishes import Wish


class Fate(IntEnum):
    """From the best to the worst."""

    UNDER_WAY = auto()
    """The MSB has not said no. Perhaps it has said nothing, or only turned away a second copy."""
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

    @property
    def whereabouts(self) -> str:
        number = short_repr(self.sent.document_number or "")
        return f"under the document number {number}, in {self.sent.file}"

    @cached_property
    def digest(self) -> bytes | None:
        """Of its form, or None if the message has errors. Reading it takes a while."""
        return read_digest(self.sent.to_edifact())

    def is_same_as(self, wish: Wish) -> bool:
        return self.sent.terms == wish.terms or self.digest == wish.digest


class EarlierRequests:
    """Finds the requests that concern a wish, as quickly in a large record as in a small one."""

    def __init__(self, requests: Iterable[Earlier], *, test: bool) -> None:
        """A test stands for no live request, nor the reverse. So only one kind is kept."""
        self._by_number: dict[str | None, list[Earlier]] = defaultdict(list)
        self._by_terms: dict[bytes, list[Earlier]] = defaultdict(list)
        self._by_digest: dict[bytes | None, list[Earlier]] = defaultdict(list)
        self._undigested: dict[str | None, list[Earlier]] = defaultdict(list)
        """By location. Each gets into `_by_digest` only once a wish is for its location."""
        for each in requests:
            if each.sent.test == test:
                self.add(each)

    def add(self, earlier: Earlier) -> None:
        self._by_number[earlier.sent.document_number].append(earlier)
        self._by_terms[earlier.sent.terms].append(earlier)
        self._undigested[earlier.sent.location].append(earlier)

    def with_number(self, number: str | None) -> Sequence[Earlier]:
        return self._by_number.get(number, ())

    def same_as(self, wish: Wish) -> Iterator[Earlier]:
        """Yield those that ask for the same, under whatever number."""
        yield from self._by_terms.get(wish.terms, ())
        location = find_location(wish.segments)
        for each in self._undigested.get(location, ()):
            digest = wish.digest if each.sent.terms == wish.terms else each.digest
            self._by_digest[digest].append(each)
        self._undigested.pop(location, None)  # only now, so that Ctrl-C loses none
        written_otherwise = self._by_digest.get(wish.digest, ())
        yield from (each for each in written_otherwise if each.sent.terms != wish.terms)


def earlier_requests(histories: Iterable[History]) -> list[Earlier]:
    requests = (each for each in histories if each.sent.is_request)
    return [Earlier(each.sent, _fate_of(each), each.reasons) for each in requests]


def names_of(requests: Iterable[Earlier]) -> set[str | None]:
    """Return the names by which the AS4 gateway knows their files."""
    return {each.sent.market_name for each in requests}


def _fate_of(history: History) -> Fate:
    if history.lost_only_a_copy:
        return Fate.UNDER_WAY
    rejections = history.rejections
    if not rejections:
        return Fate.REFUSED if history.reasons else Fate.UNDER_WAY
    return Fate.REJECTED if any(each.kind == "APERAK" for each in rejections) else Fate.VOID

"""Matching one received file by itself. No other answers are known, so each history is empty."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from ..answers.answer import Answer
from ..answers.file import received_in
from ..answers.received import Received
from .history import History
from .matching import match_received, merge
from .namesakes import SHORTLIST
from .sent_index import SentIndex, naming_of

_ANYWHERE = ""

_ByLocation = dict[str | None, list[History]]


class LoneMatcher:
    def __init__(self, index: SentIndex) -> None:
        self._index = index
        self._oldest: dict[object, _ByLocation] = {}
        """For the references that very many messages share: those that are worth weighing."""

    def match(self, source: object) -> list[Answer]:
        matches = (
            match
            for received in received_in(source)
            for match in match_received(received, self._candidates(received))
        )
        return [answer for _, answer in merge(matches)]

    def _candidates(self, received: Received) -> list[History]:
        answer = received.answer
        naming = naming_of(answer)
        if naming not in self._oldest:
            named = list(map(History, self._index.named_by(answer)))
            if len(named) <= SHORTLIST or answer.kind == "CONTRL":  # it is about a whole file
                return named
            self._oldest[naming] = _oldest_two_of_each_kind(named)
        locations = _ANYWHERE, None, received.location
        found = (each for key in locations for each in self._oldest[naming].get(key, ()))
        return list(dict.fromkeys(found))


def _oldest_two_of_each_kind(histories: Iterable[History]) -> _ByLocation:
    """Weighing only these gives the same result as weighing all.

    Messages of one location, use case and test mark differ for an answer only in whether they were
    sent before it. If any was, the oldest was. And if two fit, more change nothing.
    """
    kept: _ByLocation = defaultdict(list)
    counts: Counter[object] = Counter()
    for history in sorted(histories, key=lambda each: each.sent_at):
        sent = history.sent
        for location in (_ANYWHERE, sent.location):
            kind = location, sent.pruefidentifikator, sent.test
            counts[kind] += 1
            if counts[kind] <= 2:
                kept[location].append(history)
    return kept

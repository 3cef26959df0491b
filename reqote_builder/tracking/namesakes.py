"""Keeping it quick to match an answer when thousands of messages have the same references."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime

from ..answers.received import Received
from .history import History

SHORTLIST = 20


class Namesakes:
    """Sent messages that an answer's references do not tell apart, oldest first.

    A batch may give 3,000 requests the same document number. To weigh them all for each of
    their 3,000 quotes would take minutes. So only those are weighed that were sent last before
    the answer: of all, of those at its location, and of those that still wait for a decision.
    """

    def __init__(self, histories: Iterable[History]) -> None:
        self._all: dict[str | None, list[History]] = defaultdict(list)
        """By location. Under None stand all of them."""
        for history in histories:
            for location in {None, history.sent.location}:
                self._all[location].append(history)
        self._waiting = {location: list(line) for location, line in self._all.items()}

    def shortlist(self, received: Received) -> list[History]:
        found: list[History] = []
        moment = received.answer.created_at
        for location in (None, received.location):
            if everyone := self._all.get(location):
                waiting = self._waiting[location]
                _drop_decided(waiting, moment)
                found += everyone[_near(everyone, moment)] + waiting[_near(waiting, moment)]
        return list(dict.fromkeys(found))


def _drop_decided(waiting: list[History], moment: datetime | None) -> None:
    """Tidy only the part of the line that is about to be looked at."""
    while any(each.decisions for each in waiting[_near(waiting, moment)]):
        near = _near(waiting, moment)
        waiting[near] = [each for each in waiting[near] if not each.decisions]


def _near(line: list[History], moment: datetime | None) -> slice:
    """Take the last ones before the moment, and two after it, since clocks differ."""
    end = bisect_right(line, moment, key=lambda each: each.sent_at) if moment else len(line)
    return slice(max(end - SHORTLIST, 0), end + 2)

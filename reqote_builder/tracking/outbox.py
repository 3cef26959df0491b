"""The requests that were sent, and what became of them."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..answers.answer import Answer
from ..answers.file import received_in
from ..answers.received import Received
from ..files.folders import expanded
from ..files.sources import Source, check_kind
from ..interchange import Sendable
from ..market import times
from ..steps import Arguments, When
from ..steps.given import one_or_many
from .filing import histories
from .history import History
from .matching import matches
from .sent import SentIndex, noting_failure
from .states import Tracking, tracked


class Outbox:
    """An index of sent files, valid or not. It lives in memory and stores nothing.

    A directory stands for the files below it. `track` lists the files that cannot be read.
    """

    def __init__(self, sent: Iterable[Sendable | Source] | Sendable | Source) -> None:
        self._sent = SentIndex(_sources(sent))

    def match(self, source: Source) -> list[Answer]:
        """Return one `Answer` for each request concerned, with its reasons traced to steps.

        If no single request fits, `matched` is false and `mismatch` says why.
        """

        def named_by(received: Received) -> list[History]:
            return [History(sent) for sent in self._sent.named_by(received.answer)]

        return [answer for _, answer in matches(received_in(source), named_by)]

    def track(self, answers: Iterable[Source] | Source, *, at: When | None = None) -> Tracking:
        """Tell where every request stands, given all that was received. No bad file stops it.

        `at` is the time by which a request is overdue; now by default.
        """
        with Arguments() as check:
            moment = check.time("at", at) or times.now()
        files, unread = [], set(self._sent.unread)
        for source in _sources(answers):
            with noting_failure(source, unread):
                files.append(received_in(source, in_inbox=True))
        requests, unmatched = histories(self._sent, files)
        found = tuple(tracked(request, moment) for request in requests)
        return Tracking(found, tuple(unmatched), tuple(sorted(unread)))


def _sources(given: object) -> Iterator[object]:
    """Yield each file. Raise for a wrong argument, which is the caller's mistake."""
    if isinstance(given, os.PathLike):
        Path(given).stat()  # raises, so that a mistyped folder is not taken for an empty one
    for source in expanded(one_or_many(given)):
        source = source.to_bytes() if isinstance(source, Sendable) else source
        check_kind(source)
        yield source

"""The requests that were sent, and what became of them."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..answers.answer import Answer
from ..answers.file import received_in
from ..files.folders import expanded
from ..files.sources import Source, check_kind, load, name_of
from ..interchange import Interchange
from ..market import times
from ..problems import ReqoteError, raise_errors
from ..steps import Given, Steps, When, instant
from ..steps.given import one_or_many
from .matching import matches
from .sent import Sent, SentFile, SentIndex
from .states import Tracker, Tracking

_Unread = set[tuple[str, str]]


class Outbox:
    """An index of sent files, valid or not. It lives in memory and stores nothing.

    A directory stands for the files below it. `track` lists the files that cannot be read.
    """

    def __init__(self, sent: Iterable[Interchange | Source] | Interchange | Source) -> None:
        self._unread: _Unread = set()
        self._damaged: set[bytes] = set()
        digests, messages = set(), []
        for source in _sources(sent):
            with _noting_failure(source, self._unread):
                file = SentFile(load(source)[0])
                if file.digest not in digests:  # a second copy is not a second request
                    digests.add(file.digest)
                    messages += file.messages  # even a file that is cut off can get a CONTRL
                if file.damage:
                    self._damaged.add(file.digest)
                    raise ReqoteError(file.damage)
        self._sent = SentIndex(messages)

    def match(self, source: Source) -> list[Answer]:
        """Return one `Answer` for each request concerned, with its reasons traced to steps.

        If no single request fits, `matched` is false and `mismatch` says why.
        """
        return [answer for _, answer in matches(received_in(source), self._sent.named_by)]

    def track(self, answers: Iterable[Source] | Source, *, at: When | None = None) -> Tracking:
        """Tell where every request stands, given all that was received. No bad file stops it.

        `at` is the time by which a request is overdue; now by default.
        """
        steps = Steps({})
        moment = times.now() if at is None else instant(Given(steps, "at", at))
        raise_errors(steps.problems)
        tracker, unread = Tracker(self._in_whole_files), set(self._unread)
        for source in _sources(answers):
            with _noting_failure(source, unread):
                tracker.add(received_in(source, in_inbox=True))
        whole = [sent for sent in self._sent.messages if sent.file not in self._damaged]
        requests, unmatched = tracker.result([sent for sent in whole if sent.is_request], moment)
        return Tracking(requests, unmatched, tuple(sorted(unread)))

    def _in_whole_files(self, answer: Answer) -> list[Sent]:
        return [sent for sent in self._sent.named_by(answer) if sent.file not in self._damaged]


def _sources(given: object) -> Iterator[object]:
    """Yield each file. Raise for a wrong argument, which is the caller's mistake."""
    if isinstance(given, os.PathLike):
        Path(given).stat()  # raises, so that a mistyped folder is not taken for an empty one
    for source in expanded(one_or_many(given)):
        source = source.to_bytes() if isinstance(source, Interchange) else source
        check_kind(source)
        yield source


@contextmanager
def _noting_failure(source: object, unread: _Unread) -> Iterator[None]:
    try:
        yield
    except ReqoteError as error:
        unread.add((name_of(source), str(error)))
    except OSError as error:
        unread.add((name_of(source), f"it cannot be opened: {error.strerror}."))

"""The requests that were sent, and what became of them."""

import os
from collections.abc import Iterable, Iterator

from ..answers.answer import Answer
from ..checking.reading import read_message
from ..files.folders import expand_directories
from ..files.paths import expand_home
from ..files.sources import Source, check_source_type
from ..interchange import Sendable
from ..market import times
from ..message import Message
from ..problems import WAIVABLE
from ..steps.arguments import Arguments
from ..steps.given import one_or_many
from ..steps.moments import When
from .closing import read_closed
from .filing import file_answers
from .inbox import inbox_files
from .lone_answers import LoneMatcher
from .results import Tracked, Tracking
from .rows import make_tracking
from .sent_index import SentIndex
from .way_back import request_of


class Outbox:
    """An index of the requests and orders that you sent. It lives in memory and stores nothing.

    `sent` is one or more of: an `Interchange`, an `Order`, a file's content, or a `Path` to a file
    or a directory. The files need not be valid. `track` lists those that cannot be read.

        for request in Outbox(Path("sent")).track(Path("received")).requests:
            print(request.document_number, request.todo or request.outcome)
    """

    def __init__(self, sent: Iterable[Sendable | Source] | Sendable | Source) -> None:
        self._sent = SentIndex(expand_directories(_sources(sent)))
        self._matcher = LoneMatcher(self._sent)

    def match(self, source: Source) -> list[Answer]:
        """Return one `Answer` for each request concerned, with its reasons traced to steps.

        If no single request fits, `matched` is false and `mismatch` says why.
        """
        return self._matcher.match(source)

    def track(
        self,
        answers: Iterable[Source] | Source,
        *,
        at: When | None = None,
        closed: Iterable[str] | os.PathLike[str] = (),
        shared_inbox: bool = False,
    ) -> Tracking:
        """Tell where every request stands, given all that was received. No bad file stops it.

        `at` is the time by which deadlines are judged; now by default.

        `closed` has what you give up, or have settled in another way: the document number of a
        request, "<the MSB's ID>/<quote number>" for a quote that came unasked, or the path of a
        received file below the inbox. It may also be the `Path` of a list with one in each line.

        With `shared_inbox`, the files of other programs are skipped, such as meter readings.
        """
        with Arguments() as check:
            moment = check.time("at", at) or times.now()
            keys = set() if isinstance(closed, os.PathLike) else check.texts("closed", closed)
            shared_inbox = check.flag("shared_inbox", shared_inbox)
        filed = file_answers(self._sent, inbox_files(_sources(answers)), shared_inbox=shared_inbox)
        if isinstance(closed, os.PathLike):
            keys = read_closed(expand_home(closed), filed).keys
        return make_tracking(self._sent, filed, moment, keys)

    def message_of(self, row: Tracked | Answer) -> Message:
        """Return the request that a row of `track`, or a matched answer, is about.

            mended = revise(outbox.message_of(row)).location("57685676748")

        What can be waived is only a warning here. Any other fault raises `InvalidRequest`. A
        `ReqoteError` says why if there is no single request, as for a quote that came unasked.
        """
        with Arguments() as check:
            check.instance("row", row, (Tracked, Answer), "a Tracked, or a matched Answer")
        return read_message(request_of(row, self._sent).to_edifact(), waive=WAIVABLE)

    def __repr__(self) -> str:
        requests = sum(sent.is_request for sent in self._sent.messages)
        orders = sum(sent.answers_a_quote for sent in self._sent.messages)
        return f"<Outbox: {requests=}, {orders=}, unread={len(self._sent.unread)}>"


def _sources(given: object) -> Iterator[object]:
    """Yield each file or directory. Raise for a wrong argument, which is the caller's mistake."""
    if isinstance(given, os.PathLike):
        expand_home(given).stat()  # raises, so that a mistyped folder is not taken for an empty one
    for source in one_or_many(given):
        source = source.to_bytes() if isinstance(source, Sendable) else source
        check_source_type(source)
        yield expand_home(source) if isinstance(source, os.PathLike) else source

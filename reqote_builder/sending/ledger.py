"""The folders of a `Record` while it holds the lock: what they have, and adding to that."""

from pathlib import Path

from attrs import evolve

from ..files.batch_drafts import finish_killed_batch, new_batch_file
from ..files.folders import files_below
from ..files.locks import LOCK_NAME
from ..files.publishing import NewFile, write_drafts
from ..interchange import Interchange
from ..tracking.filing import file_answers
from ..tracking.inbox import inbox_files
from ..tracking.sent import read_sent
from ..tracking.sent_index import SentIndex
from .earlier import Earlier, EarlierRequests, earlier_requests, names_of
from .trust import demand_trust
from .verdicts import Verdict, judge
from .wishes import Wish


class Ledger:
    """Reads the folders once. From then on it knows only what it writes itself."""

    def __init__(self, directory: Path, gateway: Path, answers: Path | None, *, test: bool) -> None:
        self._directory, self._gateway, self.test = directory, gateway, test
        index = SentIndex(files_below(directory))
        demand_trust(index)
        filed = file_answers(index, inbox_files([answers] if answers else []), shared_inbox=True)
        requests = earlier_requests(filed.histories)
        finish_killed_batch(directory, gateway, names_of(requests))
        self._requests = EarlierRequests(requests, test=test)
        self._unfinished: NewFile | None = None
        """The file of a write that failed or was interrupted. The record may or may not have it."""

    def judge(self, wish: Wish) -> Verdict:
        if self._unfinished:
            self._finish(self._unfinished)
            self._unfinished = None
        return judge(wish, self._requests.with_number(wish.number), self._requests.same_as(wish))

    def write(self, file: Interchange) -> Path:
        """Its drafts are named as those of a batch, so the next run of either kind finds them."""
        path, content = self._directory / file.filename, file.to_bytes()
        self._unfinished = new_batch_file(path, self._gateway)
        write_drafts(self._unfinished, content)
        self._add(path, content)
        self._unfinished = None
        return path

    def _finish(self, file: NewFile) -> None:
        path = file.record.path
        try:
            content = path.read_bytes()
        except FileNotFoundError:
            # If the share has gone, the file only seems to be missing. Then this raises.
            (self._directory / LOCK_NAME).lstat()
            for draft in reversed(file.drafts):
                draft.discard()
            return
        self._add(path, content)
        finish_killed_batch(self._directory, self._gateway, {path.name})

    def _add(self, path: Path, content: bytes) -> None:
        for sent in read_sent(content).messages:
            self._requests.add(Earlier(evolve(sent, file=str(path))))

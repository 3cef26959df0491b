"""Sending each request once, from Python."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from threading import Lock
from typing import Any, Self

from attrs import frozen

from ..answers.answer import Reason
from ..builder import BaseBuilder
from ..files.paths import expand_home, is_same, lies_inside
from ..interchange import Interchange
from ..message import Message
from ..pickles import OpensOldPickles
from ..problems import InvalidRequest, Problem, ReqoteError, Rule, as_errors, errors_in
from ..steps.arguments import Arguments
from ..steps.native import native
from .earlier import Earlier
from .ledger import Ledger
from .locking import lock_record
from .sameness import digest_form
from .verdicts import Verdict, why_repeated, why_taken
from .wishes import Wish, warnings_for_today

_Folder = str | os.PathLike[str]


@frozen(kw_only=True, getstate_setstate=False)
class Recorded(OpensOldPickles):
    """What `Record.write_once` did with a request.

    Attributes:
        written: Whether this call recorded the request and handed it over.
        path, interchange_reference: Of the file in the record that has the request, new or old.
            The log of your AS4 gateway names these.
        warnings: If it was written, what is doubtful about it.
        reasons: If it was skipped, why the MSB rejected or refused it, if it did.
    """

    written: bool
    path: Path
    interchange_reference: str | None
    warnings: tuple[Problem, ...] = ()
    reasons: tuple[Reason, ...] = ()


class Record:
    """Your record of what you sent, through which each request leaves once.

        with Record("/srv/mako/sent", gateway="/srv/as4/out", answers="/srv/as4/in") as record:
            record.write_once(builder.document_number("K17"))

    `gateway` is the folder from which your AS4 gateway takes files, and `answers` the one with
    what came back. All folders must exist. `test` marks the files as tests.

    Entering locks the record, reads it and the answers, and hands over what a killed run left.
    It raises `BlockingIOError` while another run has the lock, and a `ReqoteError` for a wrong
    folder, or for a record that cannot be read whole. Threads may share a record.
    """

    def __init__(
        self,
        directory: _Folder,
        *,
        gateway: _Folder,
        answers: _Folder | None = None,
        test: bool = False,
    ) -> None:
        self._directory, self._gateway, self._answers = directory, gateway, answers
        self._test = test
        self._turns = Lock()
        self._ledger: Ledger | None = None
        """None outside `with`."""
        self._process = os.getpid()
        self._held = ExitStack()

    def __enter__(self) -> Self:
        with Arguments() as check:
            test = check.flag("test", self._test)
        with _as_our_error(), ExitStack() as stack:
            directory, gateway, answers = self._folders()
            stack.enter_context(lock_record(directory, alone=True, hands_over=True))
            ledger = Ledger(directory, gateway, answers, test=test)
            self._turns, self._process = Lock(), os.getpid()
            self._ledger, self._held = ledger, stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        if os.getpid() == self._process:
            with self._turns, self._held:  # another thread may be in the middle of a write
                self._ledger = None

    def write_once(
        self,
        builder: BaseBuilder[Any],
        *,
        waive: Iterable[str] = (),
        strict: bool = False,
        may_repeat: bool = False,
    ) -> Recorded:
        """Build a request, record it and hand it over, unless the record has it already.

        The builder needs a document number that is the same in every run. Besides what `build`
        finds, `InvalidRequest` tells if another request has that number ("duplicate"), or if the
        same was sent under another number ("repeated-id"). To ask again on purpose, pass
        `may_repeat`. With `strict`, a request that would be written raises its warnings.

        A failed write raises its `OSError`. It is safe to try again.
        """
        if os.getpid() != self._process:
            raise ReqoteError("this Record belongs to another process. Send from that one.")
        with Arguments() as check:
            expected = "the builder itself, without build()"
            check.instance("builder", builder, BaseBuilder, expected)
            strict, may_repeat = check.flag("strict", strict), check.flag("may_repeat", may_repeat)
        message = _build(builder, waive)
        wish = Wish.of(message.to_edifact(), message.document_number, digest_form(message.request))

        with self._turns:
            if not (ledger := self._ledger):
                raise ReqoteError("a Record writes only inside its `with`, which holds the lock.")
            verdict = ledger.judge(wish)
            if verdict.action == "skip":
                return _skipped(verdict)
            warnings = warnings_for_today(message)
            if errors := _errors(wish, verdict, warnings if strict else [], may_repeat):
                raise InvalidRequest(errors)
            file = Interchange(message, test=ledger.test)
            path = ledger.write(file)
        return Recorded(
            written=True, path=path, interchange_reference=file.reference, warnings=tuple(warnings)
        )

    def _folders(self) -> tuple[Path, Path, Path | None]:
        directory = _existing_folder("directory", self._directory)
        gateway = _existing_folder("gateway", self._gateway)
        if is_same(directory, gateway) or lies_inside(directory, gateway):
            raise ReqoteError(
                f"the record {directory} is, or lies inside, the folder {gateway}. Keep it "
                "elsewhere, since the AS4 gateway takes its files away."
            )
        answers = None if self._answers is None else _existing_folder("answers", self._answers)
        return directory, gateway, answers


@contextmanager
def _as_our_error() -> Iterator[None]:
    try:
        yield
    except BlockingIOError:
        raise
    except OSError as error:
        raise ReqoteError(f"{error}. Nothing was written.") from error


def _existing_folder(name: str, given: object) -> Path:
    """We make no folder. In a wrong place, a new record would let everything leave again."""
    folder = native(given)
    if not isinstance(folder, str | os.PathLike) or folder == "":
        shown = repr(folder) if folder in ("", None) else f"of the type {type(folder).__name__}"
        raise ReqoteError(f"{name} is {shown}. Pass the path of a folder.")
    path = expand_home(folder).absolute()  # so that a later chdir() changes nothing
    try:
        os.scandir(path).close()
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", error)
        cure = "Check the path. Before the very first run, make the folder."
        raise ReqoteError(f"{name}: the folder {path} cannot be read ({why}). {cure}") from None
    return path


def _build(builder: BaseBuilder[Any], waive: Iterable[str]) -> Message:
    if "document_number" in builder._steps:
        return builder.build(waive=waive)
    text = (
        "is missing, and a random one would be new in every run. Add document_number(...), with "
        "one that stays the same, such as the key in your own table."
    )
    missing = Problem.error(Rule.MISSING, "document_number", text)
    raise InvalidRequest([missing, *errors_in(builder.problems(waive=waive))])


def _skipped(verdict: Verdict) -> Recorded:
    assert verdict.namesake
    sent, reasons = verdict.namesake.sent, verdict.namesake.reasons
    reference = sent.interchange_reference
    return Recorded(
        written=False, path=Path(sent.file), interchange_reference=reference, reasons=reasons
    )


def _errors(
    wish: Wish, verdict: Verdict, warnings: list[Problem], may_repeat: bool
) -> list[Problem]:
    """Return all that stops a request which is not skipped."""
    _, namesake, equal = verdict
    if namesake:
        return [_number_taken(wish, namesake, equal)]
    repeats = [_repeat(equal)] if equal and not may_repeat else []
    return [*repeats, *as_errors(warnings)]


def _number_taken(wish: Wish, namesake: Earlier, equal: Earlier | None) -> Problem:
    text = why_taken(wish, namesake, equal)
    if not equal:
        text += " Give this one a new document number, or change it back. If that request was "
        text += "rejected, its number is free once the Record has the answer in answers=."
    return Problem.error(Rule.DUPLICATE, "document_number", text)


def _repeat(equal: Earlier) -> Problem:
    text = (
        f"{why_repeated(equal)} If only the number has changed, change it back. To ask again on "
        "purpose, pass may_repeat=True. If the earlier request was rejected or refused, the "
        "Record sees that in answers=."
    )
    return Problem.error(Rule.REPEATED_ID, "document_number", text)

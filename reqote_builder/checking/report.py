"""`check`, `read` and `read_message`."""

from collections import deque
from collections.abc import Iterable
from typing import Any

from attrs import field, frozen

from ..composition.envelope import is_test
from ..files.sources import Source
from ..interchange import Interchange
from ..message import Message
from ..problems import Problem, Rule, errors_in, invalid_request, raise_errors
from .contrl import write_contrl
from .inspection import Inspection
from .log import Log


@frozen
class Report:
    """What `check` found.

    Attributes:
        problems: The errors and the warnings.
    """

    problems: tuple[Problem, ...]
    _log: Log = field(repr=False, eq=False)

    @property
    def ok(self) -> bool:
        """Whether there is no error, by the guide or by the handbook."""
        return not errors_in(self.problems)

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes, ready for JSON."""
        return {"ok": self.ok, "problems": [problem.to_dict() for problem in self.problems]}

    def contrl(self, *, version: str = "2.0b") -> bytes:
        """Return the CONTRL file that a receiver would send; it ignores the handbook.

        Raises `ReqoteError` if a valid CONTRL cannot name the file and its two partners.
        """
        return write_contrl(self._log, version)


def is_test_file(report: Report) -> bool:
    return bool(report._log.header and is_test(report._log.header))


def is_no_request(report: Report) -> bool:
    kinds = {header.value(3) for header, _ in report._log.in_messages}
    return bool(kinds) and kinds <= {"ORDERS", "IFTSTA"}


def check(source: Source, *, waive: Iterable[str] = ()) -> Report:
    """Check a file or a bare message as its receiver would. Bad content does not raise."""
    inspection = Inspection(source, waive)
    deque(inspection, maxlen=0)
    return Report(tuple(inspection.log.problems), inspection.log)


def read(source: Source, *, waive: Iterable[str] = ()) -> Interchange:
    """Read a file (UNB to UNZ), or raise `InvalidRequest` with every error."""
    inspection = Inspection(source, waive)
    messages = _sound_messages(inspection)
    if not (envelope := inspection.envelope):
        raise invalid_request(
            Rule.SOURCE, "this is a bare message without UNB. Use read_message()."
        )
    return Interchange(
        messages, reference=envelope.reference, created_at=envelope.created_at, test=envelope.test
    )


def read_message(source: Source, *, waive: Iterable[str] = ()) -> Message:
    """Read a bare message (UNH to UNT), or raise `InvalidRequest` with every error."""
    inspection = Inspection(source, waive)
    messages = _sound_messages(inspection)
    if inspection.envelope:
        raise invalid_request(Rule.SOURCE, "this is a whole file with UNB. Use read().")
    return messages[0]


def _sound_messages(inspection: Inspection) -> list[Message]:
    messages = list(inspection)
    raise_errors(inspection.log.problems)
    return messages

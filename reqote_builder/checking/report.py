"""`check` and its report."""

from collections.abc import Iterable
from typing import Any

from attrs import field, frozen

from ..files.sources import Source
from ..problems import Problem, errors_in
from ..steps.native import native_argument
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
        return write_contrl(self._log, native_argument(version))


def check(source: Source, *, waive: Iterable[str] = ()) -> Report:
    """Check a file or a bare message as its receiver would. Bad content does not raise."""
    log = Inspection(source, waive).run()
    return Report(tuple(log.problems), log)

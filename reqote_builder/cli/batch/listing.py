"""The listing of a batch: which file and document number each row has."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from ...composition.envelope import Envelope
from ...problems import Problem
from ...tracking.sent import Sent
from .. import output
from .plan import PlannedFile


class Listing:
    """Prints a line for each row. With `as_json`, it calls that with an object instead."""

    def __init__(
        self, as_json: Callable[[object], None] | None, problems: Mapping[int, Sequence[Problem]]
    ) -> None:
        self._as_json, self._problems = as_json, problems

    def add_written(self, file: PlannedFile, envelope: Envelope, path: Path) -> None:
        for each in file.messages:
            references = envelope.reference, each.message_reference, each.document_number
            self._row(each.row, "written", str(path), *references)

    def add_skipped(self, row: int, sent: Sent) -> None:
        references = sent.interchange_reference, sent.message_reference, sent.document_number
        self._row(row, "skipped", sent.file, *references)

    def add_not_written(self, row: int) -> None:
        if self._as_json:
            self._row(row, "not-written", None, None, None, None)

    def _row(
        self,
        row: int,
        outcome: str,
        file: str | None,
        interchange: str | None,
        message: str | None,
        document: str | None,
    ) -> None:
        if not self._as_json:
            output.result(f"row {row}: {file} document {document}")
            return
        self._as_json(
            {
                "row": row,
                "outcome": outcome,
                "file": file,
                "interchange_reference": interchange,
                "message_reference": message,
                "document_number": document,
                "problems": [problem.to_dict() for problem in self._problems.get(row, ())],
            }
        )

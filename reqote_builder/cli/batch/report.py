"""Telling what is wrong with a batch, without saying the same thing for every row."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from attrs import evolve

from ...guides.fields import in_guide, lineage
from ...problems import Problem, Rule, Severity, as_errors
from ...tables.rows import Row, comes_from_template, fill_from_template
from .. import output

_MOST_ALIKE = 3


class _Finding(NamedTuple):
    row: int
    problem: Problem
    template: str
    """The name of the template that gave the value, or "" if the row did."""
    place: str


class BatchReport:
    def __init__(
        self, templates: Mapping[str, object], *, strict: bool, keep: bool, resume: bool
    ) -> None:
        """`templates` has each template by its name. Where two give a value, the first wins."""
        self.bad_rows: set[int] = set()
        self.by_row: dict[int, list[Problem]] = {}
        """Filled only with `keep`, since a large batch can have many problems."""
        self._templates = templates
        self._strict, self._keep, self._resume = strict, keep, resume
        self._alike: dict[tuple[str, str, Severity], list[int]] = {}
        self._in_template: dict[tuple[str, Problem], list[int]] = {}
        self._held_back: list[_Finding] = []

    def add(self, row: Row, problems: Iterable[Problem], *, is_built: bool) -> None:
        """Report a row's problems. Some wait until it is known whether the row is skipped.

        A list can grow for months. Meanwhile the start of a row that was sent passes, and people
        strike the row out. Or it left with a slip that an earlier release did not notice. None of
        that can be mended, so it must not stop the new rows.
        """
        may_be_skipped = self._resume and is_built
        for problem in problems:
            template, place = self._template_of(problem, row), _place(row, problem.field)
            finding = _Finding(row.number, problem, template, place)
            can_wait = problem.severity is Severity.WARNING or problem.rule == Rule.CELL
            if may_be_skipped and can_wait:
                self._held_back.append(finding)
            else:
                self._report(finding)

    def add_about_file(self, row: Row, problems: Iterable[Problem]) -> None:
        """Report what a row shows about the whole file. It counts even if the row is skipped."""
        for problem in problems:
            self._report(_Finding(row.number, problem, "", _place(row, problem.field)))

    def add_held_back(self, skipped: Container[int]) -> None:
        """Report the problems that have waited, except those of the rows that are skipped."""
        for finding in self._held_back:
            if finding.row not in skipped:
                self._report(finding)

    def note(self, row: int, problem: Problem) -> None:
        """Add a problem of a row as a whole."""
        self._report(_Finding(row, problem, "", f"row {row}"))

    def note_answer(self, row: int, problem: Problem) -> None:
        """Pass on why the MSB said no. Each row has its own reason, so none is summed up.

        The row is skipped, so not even --strict lets this stop the others.
        """
        if self._keep:
            self.by_row.setdefault(row, []).append(problem)
        output.problem(problem, f"row {row}", with_rule=False)

    def flush(self) -> None:
        """Print the problems that could be summed up only after the last row."""
        for (template, problem), rows in self._in_template.items():
            place = f"{template}, {problem.field} (for {_rows(rows)})"
            output.problem(evolve(problem, field=""), place)
        for (field, rule, severity), rows in self._alike.items():
            if more := rows[_MOST_ALIKE:]:
                name = f"{severity} ({rule}){field and f' in {field}'}"
                output.remark(f"More rows with the {name}: {len(more)} ({_rows(more)}).")
        self._in_template.clear()
        self._alike.clear()

    def _report(self, finding: _Finding) -> None:
        row, problem, template, place = finding
        problem = self._record(row, problem)
        if (template, problem) in self._in_template:
            self._in_template[template, problem].append(row)
            return
        likeness = in_guide(problem.field), problem.rule, problem.severity
        if (alike := self._alike.setdefault(likeness, []))[-1:] != [row]:
            alike.append(row)
        if len(alike) > _MOST_ALIKE:
            return
        if template:
            self._in_template[template, problem] = [row]
        else:
            output.problem(evolve(problem, field=""), place)

    def _record(self, row: int, problem: Problem) -> Problem:
        """Return the problem as it counts, which with --strict is as an error."""
        (counted,) = as_errors([problem]) if self._strict else [problem]
        if counted.severity is Severity.ERROR:
            self.bad_rows.add(row)
        if self._keep:
            self.by_row.setdefault(row, []).append(counted)
        return counted

    def _template_of(self, problem: Problem, row: Row) -> str:
        """Return the name of the template that gave the value, or "" if none did."""
        data = row.data
        for name, template in self._templates.items():
            if comes_from_template(problem.field, data, template):
                return name
            data = fill_from_template(data, template)
        return ""


def _place(row: Row, field: str) -> str:
    if header := next((row.columns[each] for each in lineage(field) if each in row.columns), None):
        return f"row {row.number}, column {header}"
    return f"row {row.number}, {field}" if field else f"row {row.number}"


def _rows(numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return f"row {numbers[0]}"
    more = f" and {len(numbers) - 3} more" if len(numbers) > 3 else ""
    return f"rows {', '.join(map(str, numbers[:3]))}{more}"

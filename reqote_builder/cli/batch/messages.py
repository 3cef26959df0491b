"""From the rows of a batch and its template to messages."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ...dict_form.from_dict import message_from
from ...guides.fields import is_secret, step_of
from ...message import Message
from ...problems import InvalidRequest, Problem, ReqoteError, Rule, errors_in, short_repr
from ...sending.wishes import warnings_for_today
from ...steps.wording import FOR_A_DICT, FOR_A_TABLE
from ...tables.opening import GUESS, BatchFile, open_batch
from ...tables.placeholders import find_placeholders, without_lone_no
from ...tables.rows import Row, comes_from_template, fill_from_template
from .. import output
from .plan import Plan
from .report import BatchReport

OnBuilt = Callable[[int, object, Message], None]
"""Takes the number of a row, its data and its message."""


def read_template(path: Path) -> tuple[object, list[Problem]]:
    """Return the template, and the warnings about its file."""
    with open_batch(path) as batch:
        row = next(iter(batch.rows), None)
        errors = errors_in(row.problems if row else ())
        if not row or batch.size > 1 or errors or not isinstance(row.data, dict):
            raise ReqoteError(str(errors[0]) if errors else "a template is one JSON object.")
        guess = _guessed_encoding(row.data, "save it as UTF-8") if batch.is_guessed else None
        return row.data, [*row.problems, *filter(None, [guess])]


def plan_rows(
    batch: BatchFile,
    given: object,
    waive: Sequence[str],
    plan: Plan,
    report: BatchReport,
    on_built: OnBuilt | None,
) -> list[int]:
    """Build every row, report its problems, and return the numbers of the rows.

    `given` is the template of --template, which wins over that of the workbook.
    """
    numbers: list[int] = []
    is_unannounced = batch.is_guessed
    for row in output.progress(batch.rows, batch.size, "Checking"):
        if numbers[-1:] != [row.number]:  # a warning about the file may have come under it
            numbers.append(row.number)
        without_sheet = fill_from_template(row.data, given)
        data = fill_from_template(without_sheet, batch.template.data)
        of_template = [
            each
            for each in batch.template.problems
            if comes_from_template(each.field, without_sheet, batch.template.data)
        ]
        message, problems = _build_row(row, data, of_template, waive)
        unusable = {problem.field for problem in row.problems}
        problems += (p for p in plan.clashes(row.number, data, message) if p.field not in unusable)
        advice = "pass --encoding, such as cp850 for DOS or mac-roman"
        if is_unannounced and (warning := _guessed_encoding(row.data, advice)):
            report.add_about_file(row, [warning])
            is_unannounced = False
        if message:
            plan.add(row.number, data, message)
            if on_built:
                on_built(row.number, data, message)
        report.add(row, problems, is_built=bool(message))
    if not numbers:
        raise ReqoteError("it holds no request.")
    return numbers


def _build_row(
    row: Row, data: object, of_template: Sequence[Problem], waive: Sequence[str]
) -> tuple[Message | None, list[Problem]]:
    if row.problems and row.data is None:
        return None, list(row.problems)
    of_cells = [*row.problems, *find_placeholders(data), *of_template]
    wording = FOR_A_DICT
    if row.columns:
        wording, data = FOR_A_TABLE, without_lone_no(data)
    try:
        message = message_from(data, waive, wording.on_the_command_line())
    except InvalidRequest as error:
        causes = errors_in(of_cells)
        others = (e for e in error.problems if not any(_follows(e, cause) for cause in causes))
        return None, [*of_cells, *others]
    # A cell with "nan" is a placeholder. That it is also a program's word for nothing is no news.
    told = {(problem.field, Rule.MISSING.value) for problem in of_cells}
    warnings = [each for each in warnings_for_today(message) if (each.field, each.rule) not in told]
    return message, [*of_cells, *warnings]


def _follows(problem: Problem, cause: Problem) -> bool:
    """Tell whether a bad cell explains a problem of the request, which then need not be told."""
    if cause.rule != Rule.CELL:
        return bool(cause.field) and problem.field == cause.field
    # A dash under replaces.document has added the step replaces. That this step lacks its other
    # part, or does not fit the row, needs no mending: it goes away with the dash.
    step = step_of(cause.field)
    lacks_a_part = problem.rule == Rule.MISSING and step_of(problem.field) == step
    return problem.field in (cause.field, step) or lacks_a_part


def _guessed_encoding(data: object, advice: str) -> Problem | None:
    for field, text in _texts(data):
        word = next(word for word in text.split(" ") if not word.isascii())
        shown = "the password" if is_secret(field) else short_repr(word)
        guess = f"the file is not UTF-8, so it was read as {GUESS}."
        return Problem.warning(Rule.ENCODING, field, f"{guess} If {shown} is wrong, {advice}.")
    return None


def _texts(data: object) -> Iterator[tuple[str, str]]:
    """Yield the field and the value of each text that is not ASCII, in the order of the file."""
    waiting = [("", data)]
    while waiting:
        field, value = waiting.pop()
        if isinstance(value, dict):
            parts = [(f"{field}.{key}".lstrip("."), part) for key, part in value.items()]
            waiting += reversed(parts)
        elif isinstance(value, list):
            waiting += reversed([(f"{field}[{index}]", item) for index, item in enumerate(value)])
        elif isinstance(value, str) and not value.isascii():
            yield field, value

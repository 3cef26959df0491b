"""From the rows of a batch and its template to messages."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ...dict_form.from_dict import message_from
from ...market.times import now
from ...message import Message
from ...problems import InvalidRequest, Problem, ReqoteError, Rule, short_repr
from ...steps.wording import FOR_A_DICT, FOR_A_TABLE
from ...tables.opening import GUESS, BatchFile, open_batch
from ...tables.rows import Row, fill_from_template
from .. import output
from .plan import Plan
from .report import BatchReport

_ABOUT_THE_EDITION = (Rule.NOT_IN_FORCE, Rule.UNKNOWN_EDITION)


def read_template(path: Path) -> tuple[object, Problem | None]:
    """Return the template, and a warning if its encoding was guessed and that matters."""
    with open_batch(path) as batch:
        row = next(iter(batch.rows), None)
        if not row or batch.size > 1 or row.problems or not isinstance(row.data, dict):
            cause = next(iter(row.problems if row else ()), "a template is one JSON object.")
            raise ReqoteError(str(cause))
        warning = _guessed_encoding(row.data, "save it as UTF-8") if batch.is_guessed else None
        return row.data, warning


def plan_rows(
    batch: BatchFile, template: object, waive: Sequence[str], plan: Plan, report: BatchReport
) -> list[int]:
    """Build every row, report its problems, and return the numbers of the rows."""
    numbers, is_unannounced = [], batch.is_guessed
    for row in output.progress(batch.rows, batch.size, "Checking"):
        numbers.append(row.number)
        data = fill_from_template(row.data, template)
        message, problems = _build_row(row, data, waive)
        unusable = {problem.field for problem in row.problems}
        problems += (p for p in plan.clashes(row.number, data, message) if p.field not in unusable)
        advice = "pass --encoding, such as cp850 for DOS or mac-roman"
        if is_unannounced and (warning := _guessed_encoding(row.data, advice)):
            problems.append(warning)
            is_unannounced = False
        if message:
            problems += plan.add(row.number, data, message)
        report.add(row, problems)
    if not numbers:
        raise ReqoteError("it holds no request.")
    return numbers


def _build_row(
    row: Row, data: object, waive: Sequence[str]
) -> tuple[Message | None, list[Problem]]:
    if row.problems and row.data is None:
        return None, list(row.problems)
    try:
        wording = FOR_A_TABLE if row.columns else FOR_A_DICT
        message = message_from(data, waive, wording.on_the_command_line())
    except InvalidRequest as error:
        known = {problem.field for problem in row.problems} - {""}
        return None, [*row.problems, *(each for each in error.problems if each.field not in known)]
    # A row may give an old created_at, but its file is dated now. So the warnings about the edition
    # are worked out again for today.
    warnings = [each for each in message.warnings if each.rule not in _ABOUT_THE_EDITION]
    warnings += filter(None, [message.request.edition_warning(now())])
    return message, [*row.problems, *warnings]


def _guessed_encoding(data: object, advice: str) -> Problem | None:
    for field, text in _texts(data):
        word = next(word for word in text.split(" ") if not word.isascii())
        shown = "the password" if field.endswith("password") else short_repr(word)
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

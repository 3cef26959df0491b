"""`reqote build`: all rows or none."""

import signal
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, cast

import click
from attrs import evolve

from .. import InvalidRequest, Message, Problem, ReqoteError, from_dict
from ..files.publishing import write_new
from ..guides.fields import lineage
from ..market.times import now
from ..problems import Rule, errors_in
from . import options, output
from .batch_file import BatchFile, opened
from .plan import Plan, PlannedFile
from .rows import Row, filled


@click.command()
@click.argument("file", type=options.FILE)
@click.option("--template", type=options.FILE, help="JSON that fills what a row leaves out.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write files into this directory instead of printing them.",
)
@options.waive
@click.option("--test", is_flag=True, help="Mark the files as tests.")
@click.option("--bundle", is_flag=True, help="Put requests that may share a file into one.")
def build(
    file: Path,
    template: Path | None,
    out: Path | None,
    waive: Sequence[str],
    test: bool,
    bundle: bool,
) -> None:
    """Build requests from JSON, JSON Lines or CSV; FILE may be - for standard input.

    If any row is bad, nothing is written.

    \b
    Example:
      reqote build locations.csv --template template.json --out outbox
    """
    if file == template == options.STANDARD_INPUT:
        raise click.UsageError("Only one of FILE and --template can be standard input.")
    # A termination then cleans up and reports as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with TemporaryFile() as spool:
        plan = Plan(spool, bundle=bundle)
        try:
            defaults = _template(template) if template else {}
            with opened(file) as rows:
                _plan_rows(plan, rows, defaults, waive)
            spool.flush()
        except KeyboardInterrupt:
            output.fail("Interrupted. Nothing was written.")
        except OSError as error:
            with suppress(OSError):
                spool.close()  # on a full disk, this fails again
            output.fail(f"{error}. Nothing was written.")
        if out:
            _write(plan, out, test)
        else:
            output.edifact(_printed(plan, test))


def _template(path: Path) -> object:
    with opened(path) as rows:
        row = next(iter(rows))
        if len(rows) > 1 or row.problems or not isinstance(row.data, dict):
            raise ReqoteError(
                f"{path}: {next(iter(row.problems), 'a template is one JSON object.')}"
            )
        return row.data


def _plan_rows(plan: Plan, rows: BatchFile, template: object, waive: Sequence[str]) -> None:
    bad = 0
    for row in output.progress(rows, len(rows), "Checking"):
        data = filled(row.data, template)
        message, problems = _built(row, data, waive)
        problems += plan.clashes(row.number, data, message)
        for problem in problems:
            output.problem(evolve(problem, field=""), _place(row, problem.field))
        bad += bool(errors_in(problems))
        if message and not bad:
            plan.add(row.number, message)
    if bad:
        output.fail(f"Rows with errors: {bad} of {len(rows)}. Nothing was written.")


def _built(row: Row, data: object, waive: Sequence[str]) -> tuple[Message | None, list[Problem]]:
    if row.problems and row.data is None:
        return None, list(row.problems)
    try:
        message = from_dict(cast(Any, data), waive=waive)
    except InvalidRequest as error:
        known = {problem.field for problem in row.problems}
        return None, [*row.problems, *(p for p in error.problems if p.field not in known - {""})]
    # The file is dated now, and that decides which edition its receiver takes.
    warnings = [
        w for w in message.warnings if w.rule not in (Rule.NOT_IN_FORCE, Rule.UNKNOWN_EDITION)
    ]
    return message, [
        *row.problems,
        *warnings,
        *filter(None, [message.request.edition_warning(now())]),
    ]


def _place(row: Row, field: str) -> str:
    if header := next((row.columns[f] for f in lineage(field) if f in row.columns), None):
        return f"row {row.number}, column {header}"
    return f"row {row.number}, {field}" if field else f"row {row.number}"


def _printed(plan: Plan, test: bool) -> Iterator[Iterator[bytes]]:
    for file in plan.files:
        envelope = file.envelope(test=test)
        for line in _listing(file, f"interchange {envelope.reference}"):
            output.remark(line)
        yield plan.chunks(file, envelope)


def _write(plan: Plan, directory: Path, test: bool) -> None:
    written = 0
    try:
        for file in output.progress(plan.files, len(plan.files), "Writing"):
            envelope = file.envelope(test=test)
            path = directory / envelope.filename
            with _uninterrupted():
                write_new(path, plan.chunks(file, envelope))
                written += 1
                for line in _listing(file, str(path)):
                    output.result(line)
    except (KeyboardInterrupt, OSError) as error:
        output.fail(
            f"{str(error) or 'Interrupted'}. Files written: {written} of {len(plan.files)}, "
            "each whole; standard output lists their rows."
        )


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off an interrupt, so that no file is written without being listed."""
    caught: list[int] = []
    numbers = signal.SIGINT, signal.SIGTERM
    handlers = [
        signal.signal(number, lambda number, _: caught.append(number)) for number in numbers
    ]
    try:
        yield
    finally:
        for number, handler in zip(numbers, handlers, strict=True):
            signal.signal(number, handler)
    if caught:
        raise KeyboardInterrupt


def _listing(file: PlannedFile, name: str) -> Iterator[str]:
    return (f"row {m.row}: {name} document {m.document_number}" for m in file.messages)

"""`reqote build`: all rows or none. It plans, compares with the record, and writes."""

import signal
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple

import click

from ..problems import Problem, Rule, as_errors
from ..tables.opening import open_batch
from ..tracking.sent import Sent
from . import options, output
from .batch.call import Call
from .batch.folders import Folders, claim, finish_earlier_run, make_folders
from .batch.listing import Listing
from .batch.messages import plan_rows, read_template
from .batch.plan import Plan
from .batch.repeats import find_copies, find_split_configurations
from .batch.report import BatchReport
from .batch.reruns import Comparison, compare_with_record
from .batch.writing import write_files
from .dry_run.outlook import check_folders, end_dry_run
from .dry_run.summary import Summary


class _Batch(NamedTuple):
    rows: Sequence[int]
    plan: Plan
    report: BatchReport
    summary: Summary | None


def _text_encoding(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    try:
        "".encode(name or "ascii")
    except (LookupError, ValueError):
        raise click.BadParameter(f"{name!r} is unknown. Try cp850, mac-roman or utf-8.") from None
    return name


@click.command()
@click.argument("file", type=options.FILE)
@click.option("--template", type=options.FILE, help="JSON that fills what a row leaves out.")
@click.option(
    "--out",
    type=options.NEW_DIRECTORY,
    help="Write files into this directory instead of printing them.",
)
@click.option(
    "--gateway",
    type=options.NEW_DIRECTORY,
    help="Hand each new file to the AS4 gateway in this directory too. Implies --resume.",
)
@click.option(
    "--dry-run", is_flag=True, help="Check all, and sum up what the rows ask for. Write nothing."
)
@click.option("--resume", is_flag=True, help="Skip the rows that are in --out already.")
@click.option(
    "--answers",
    type=options.DIRECTORY,
    help="With --resume: write mended rows again, if an answer in this directory rejected them.",
)
@click.option(
    "--may-repeat",
    metavar="NUMBER",
    multiple=True,
    help="The row with this document number asks again on purpose. May be repeated.",
)
@click.option("--bundle", is_flag=True, help="Put requests that may share a file into one.")
@click.option("--test", is_flag=True, help="Mark the files as tests.")
@click.option("--sheet", metavar="NAME", help="The sheet to read, if a workbook has several.")
@click.option(
    "--ignore", metavar="COLUMN", multiple=True, help="Skip this column. May be repeated."
)
@click.option(
    "--encoding",
    metavar="NAME",
    callback=_text_encoding,
    help="The encoding of FILE, such as cp850.",
)
@options.waive
@options.strict
@options.as_json
def build(**arguments: Any) -> None:
    """Build requests from a workbook, CSV, JSON or JSON Lines.

    FILE may be - for standard input. If any row is bad, nothing is written.

    No check can tell a wrong year from a wish. So before you send, look at the
    batch with --dry-run, where an odd row stands out.

    \b
    To start with an empty workbook, or to see the columns of a use case:
      reqote template msb_billing locations.xlsx
      reqote schema --columns msb_billing

    \b
    Example:
      reqote build locations.xlsx --out sent --gateway as4/out --strict --dry-run
      reqote build locations.xlsx --out sent --gateway as4/out --strict
    """
    call = Call(**arguments)
    # Treat SIGTERM as Ctrl-C, so that it too cleans up and reports.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with ExitStack() as stack:
        try:
            batch = _plan(call, stack)
            comparison = _compare(batch, call, stack)
        except KeyboardInterrupt:
            output.fail("Interrupted. Nothing was written.")
        except OSError as error:
            output.fail(f"{error}. Nothing was written.")
        as_json = stack.enter_context(output.json_list()) if call.as_json else None
        _finish(batch, comparison, call, Listing(as_json, batch.report.by_row))


def _plan(call: Call, stack: ExitStack) -> _Batch:
    """Build every row, and report what is wrong with each by itself."""
    spool = stack.enter_context(_temporary_file())
    plan = Plan(spool, bundle=call.bundle, test=call.test)
    sums_up = call.dry_run and not call.as_json
    summary = Summary(stack.enter_context(_temporary_file())) if sums_up else None
    given = _template(call.template, call.strict) if call.template else {}
    opened = open_batch(call.file, encoding=call.encoding, sheet=call.sheet, ignored=call.ignore)
    with opened as file:
        templates = {str(call.template): given, "sheet template": file.template.data}
        report = BatchReport(templates, strict=call.strict, keep=call.as_json, resume=call.resumes)
        rows = plan_rows(file, given, call.waive, plan, report, summary.add if summary else None)
        for remark in file.remarks:
            output.remark(remark)
    spool.flush()
    return _Batch(rows, plan, report, summary)


@contextmanager
def _temporary_file() -> Iterator[IO[bytes]]:
    with TemporaryFile() as file:
        try:
            yield file
        finally:
            with suppress(OSError):  # on a full disk, this fails again
                file.close()


def _template(path: Path, strict: bool) -> object:
    data, warnings = read_template(path)
    for warning in as_errors(warnings) if strict else warnings:
        output.problem(warning, str(path))
    if warnings and strict:
        output.fail("Nothing was written.")
    return data


def _compare(batch: _Batch, call: Call, stack: ExitStack) -> Comparison:
    """Compare the rows with the record, which stays locked from here on, and with each other."""
    plan, report, folders = batch.plan, batch.report, call.folders
    report.flush()
    if report.bad_rows and call.resumes:
        return Comparison()  # what is left to report depends on which rows are skipped
    comparison = Comparison()
    if folders and not report.bad_rows:
        if call.dry_run:
            check_folders(folders)
        else:
            make_folders(folders)
            stack.enter_context(claim(folders))
        comparison = compare_with_record(plan, folders, report, call.may_repeat)
    report.add_held_back(comparison.skipped)

    # A list that grows keeps a configuration that was sent, and has its correction further down.
    new = [each for each in plan.messages if each.row not in comparison.skipped]
    copies = (
        (each, text)
        for each, text in find_copies(new)
        if each.row not in comparison.told and each.document_number not in call.may_repeat
    )
    for each, text in chain(copies, find_split_configurations(new)):
        report.note(each.row, Problem.warning(Rule.REPEATED_ID, "", text))
    report.flush()
    return comparison


def _finish(batch: _Batch, comparison: Comparison, call: Call, listing: Listing) -> None:
    """Write the files, print them, or say what would be written."""
    plan, bad_rows, folders = batch.plan, batch.report.bad_rows, call.folders
    if bad_rows:
        for row in batch.rows:
            listing.add_not_written(row)
        output.fail(f"Rows with errors: {len(bad_rows)} of {len(batch.rows)}. Nothing was written.")
    if call.dry_run:
        end_dry_run(plan, folders, comparison.earlier, comparison.skipped, batch.summary or listing)
    elif folders:
        if folders.resumes:
            finish_earlier_run(folders, comparison.earlier)
        _write(plan, folders, comparison.skipped, listing)
    else:
        output.edifact(_files_to_print(plan))


def _write(plan: Plan, folders: Folders, skipped: Mapping[int, Sent], listing: Listing) -> None:
    for row, sent in sorted(skipped.items()):
        listing.add_skipped(row, sent)
    if skipped:
        text = f"Rows skipped, as they were written before: {len(skipped)} of {len(plan.messages)}."
        output.remark(f"{text} They are not handed over." if folders.gateway else text)
    files = plan.files(message for message in plan.messages if message.row not in skipped)
    write_files(plan, files, folders, listing.add_written)


def _files_to_print(plan: Plan) -> Iterator[Iterator[bytes]]:
    for file in plan.files(plan.messages):
        envelope = file.envelope(test=plan.test)
        for each in file.messages:
            output.remark(
                f"row {each.row}: interchange {envelope.reference} document {each.document_number}"
            )
        yield plan.chunks(file, envelope)

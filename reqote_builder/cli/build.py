"""`reqote build`: all rows or none."""

import signal
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryFile

import click

from ..tables.opening import STANDARD_INPUT, open_batch
from ..tracking.sent import Sent
from . import options, output
from .batch.folders import Folders, claim, finish_earlier_run, make_folders
from .batch.listing import Listing
from .batch.messages import plan_rows, read_template
from .batch.plan import Plan
from .batch.repeats import find_repeats
from .batch.report import BatchReport
from .batch.reruns import read_requests, rows_to_skip
from .batch.writing import write_files
from .dry_run.outlook import check_folders, end_dry_run
from .dry_run.summary import Summary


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
def build(
    file: Path,
    template: Path | None,
    out: Path | None,
    gateway: Path | None,
    dry_run: bool,
    resume: bool,
    answers: Path | None,
    bundle: bool,
    test: bool,
    sheet: str | None,
    ignore: Sequence[str],
    encoding: str | None,
    waive: Sequence[str],
    strict: bool,
    as_json: bool,
) -> None:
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
      reqote build locations.xlsx --out sent --gateway as4/out --dry-run
      reqote build locations.xlsx --out sent --gateway as4/out
    """
    if file == template == STANDARD_INPUT:
        raise click.UsageError("Only one of FILE and --template can be standard input.")
    need_out = {"--gateway": gateway, "--resume": resume, "--json": as_json and not dry_run}
    for option, value in need_out.items():
        if value and not out:
            raise click.UsageError(f"{option} needs --out.")
    resume = resume or bool(gateway)
    if answers and not resume:
        raise click.UsageError("--answers needs --resume.")
    folders = Folders(out, gateway, answers, resume) if out else None
    # Treat SIGTERM as Ctrl-C, so that it too cleans up and reports.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with TemporaryFile() as spool, ExitStack() as stack:
        plan, earlier, skipped = Plan(spool, bundle=bundle, test=test), [], {}
        try:
            sums_up = dry_run and not as_json
            summary = Summary(stack.enter_context(TemporaryFile())) if sums_up else None
            given = _template(template, strict) if template else {}
            with open_batch(file, encoding=encoding, sheet=sheet, ignored=ignore) as batch:
                templates = {str(template): given, "sheet template": batch.template.data}
                report = BatchReport(templates, strict=strict, keep=as_json, resume=resume)
                rows = plan_rows(
                    batch, given, waive, plan, report, summary.add if summary else None
                )
                for remark in batch.remarks:
                    output.remark(remark)
            spool.flush()
            if not resume:  # no row will be skipped, so there is nothing to wait for
                _report_repeats(plan, {}, report)
            if folders and not report.bad_rows:
                if dry_run:
                    check_folders(folders)
                else:
                    make_folders(folders)
                    stack.enter_context(claim(folders))
                report.flush()
                earlier = read_requests(folders.out, answers, resume=resume)
                skipped = rows_to_skip(
                    plan, earlier, report, resume=resume, has_answers=bool(answers)
                )
                if resume:
                    report.add_held_back(skipped)
                    _report_repeats(plan, skipped, report)
            report.flush()
        except KeyboardInterrupt:
            output.fail("Interrupted. Nothing was written.")
        except OSError as error:
            with suppress(OSError):
                spool.close()  # on a full disk, this fails again
            output.fail(f"{error}. Nothing was written.")
        listing = Listing(
            stack.enter_context(output.json_list()) if as_json else None, report.by_row
        )
        if report.bad_rows:
            for row in rows:
                listing.add_not_written(row)
            output.fail(
                f"Rows with errors: {len(report.bad_rows)} of {len(rows)}. Nothing was written."
            )
        if dry_run:
            end_dry_run(plan, folders, earlier, skipped, summary or listing)
        elif folders:
            if resume:
                finish_earlier_run(folders, earlier)
            _write(plan, folders, skipped, listing)
        else:
            output.edifact(_files_to_print(plan))


def _template(path: Path, strict: bool) -> object:
    data, warnings = read_template(path)
    for warning in output.as_errors(warnings) if strict else warnings:
        output.problem(warning, str(path))
    if warnings and strict:
        output.fail("Nothing was written.")
    return data


def _report_repeats(plan: Plan, skipped: Mapping[int, Sent], report: BatchReport) -> None:
    for row, warning in find_repeats(plan.messages, skipped):
        report.note(row, warning)


def _write(plan: Plan, folders: Folders, skipped: Mapping[int, Sent], listing: Listing) -> None:
    for row, sent in sorted(skipped.items()):
        listing.add_skipped(row, sent)
    if skipped:
        text = f"Rows skipped, as they were written before: {len(skipped)} of {len(plan.messages)}."
        output.remark(f"{text} They are not handed over again." if folders.gateway else text)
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

"""`reqote status`."""

import sys
from collections import Counter
from datetime import datetime
from pathlib import Path

import click
from attrs import evolve

from ...files.paths import is_same
from ...files.reports import write_over
from ...market import times
from ...problems import short_repr
from ...tables import export
from ...tracking.closing import read_closed
from ...tracking.filing import Filed, file_answers
from ...tracking.history import has_passed
from ...tracking.results import Tracking
from ...tracking.rows import make_tracking
from ...tracking.sent_index import SentIndex
from .. import options, output
from . import sheets
from .entries import count_sentences, list_entries
from .terminal import print_table


def _parse_time(_: click.Context, __: click.Parameter, text: str | None) -> datetime:
    when = times.now() if text is None else times.parse_text(text.strip())
    if not (when and times.FIRST_YEAR <= when.year <= times.LAST_YEAR):
        raise click.BadParameter("write it like 2027-02-01, 01.02.2027 08:00 or 2027-02-01T07:00Z.")
    if not isinstance(when, datetime):
        return times.day_start(when)
    when = when if when.tzinfo else when.replace(tzinfo=times.GERMANY)
    if not times.exists(when):
        raise click.BadParameter("clocks never show that time.")
    return when


@click.command()
@options.sent
@click.option(
    "--answers",
    required=True,
    type=options.DIRECTORY,
    help="The directory with the files that were received.",
)
@click.option(
    "--at",
    metavar="TIME",
    callback=_parse_time,
    help="Judge deadlines at this time, not now. German time if it has no zone.",
)
@click.option("--open", "only_open", is_flag=True, help="Leave out what is finished.")
@click.option(
    "--closed",
    type=options.FILE,
    help="Take the document numbers and received files in this list for finished.",
)
@click.option("--shared-inbox", is_flag=True, help="Skip the files of other programs.")
@click.option("--strict", is_flag=True, help="Exit with 1 also if a quote is to order.")
@options.as_json
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV for German Excel.")
@click.option(
    "--xlsx",
    type=options.NEW_FILE,
    callback=options.workbook_name,
    help="Also write a workbook, with all prices.",
)
def status(
    sent: Path,
    answers: Path,
    at: datetime,
    only_open: bool,
    closed: Path | None,
    shared_inbox: bool,
    strict: bool,
    as_json: bool,
    as_csv: bool,
    xlsx: Path | None,
) -> None:
    """List what there is to do: remind, mend, order, wait. What is finished comes last.

    Exits with 1 if anything is to remind of or to mend, has a warning, or is unmatched or unread.

    \b
    Example:
      reqote status --sent sent --answers received --open
    """
    if as_json and as_csv:
        raise click.UsageError("Pass --json or --csv, not both.")
    if xlsx:
        _check_replaceable(xlsx, closed)
    index = SentIndex(options.with_progress(sent, "Reading requests"))
    filed = file_answers(index, options.inbox_with_progress(answers), shared_inbox=shared_inbox)
    keys = _read_closed(closed, filed) if closed else set()
    whole = make_tracking(index, filed, at, keys)
    for number in _closed_too_widely(whole, at):
        output.remark(
            f"{closed}: warning: {short_repr(number)} was sent more than once, and the list closes "
            "each of those requests. One has a quote that is still open. If you want that, take "
            "the number off the list.",
            "yellow",
        )
    tracking = _without_finished(whole) if only_open else whole
    paths = {each.name: each.path for each in filed.unread}
    entries = list_entries(tracking, at, paths) if xlsx or not as_json else []
    counts = count_sentences(whole, with_skipped=shared_inbox)
    if xlsx:
        write_over(xlsx, export.workbook(sheets.for_workbook(entries)))
    if as_json:
        _print_json(tracking, with_skipped=shared_inbox)
    elif as_csv:
        export.write_csv(sheets.for_csv(entries), sys.stdout.buffer)
        output.remark(" ".join(counts))
    else:
        print_table(entries, counts)
    urgent = ("remind", "mend", "order") if strict else ("remind", "mend")
    has_urgent = any(row.todo in urgent or row.warnings for row in whole.requests + whole.unasked)
    sys.exit(1 if has_urgent or whole.unmatched or whole.unread else 0)


def _check_replaceable(xlsx: Path, closed: Path | None) -> None:
    """A slip of the hand must not cost the user the batch, or the list of closed requests."""
    if not (xlsx.exists() and xlsx.stat().st_size):
        return
    if closed and closed.exists() and is_same(xlsx, closed):
        output.fail(f"{xlsx} is the list for --closed. Pass another name to --xlsx.")
    if not sheets.is_status_workbook(xlsx):
        output.fail(f"{xlsx} holds something else than a status. Pass another name to --xlsx.")


def _read_closed(path: Path, filed: Filed) -> set[str]:
    keys, unknown, hidden_rows = read_closed(path, filed)
    for line, text in unknown:
        problem = f"no request has the document number {short_repr(text)}."
        if "." in text or "/" in text:
            problem = f"no request, quote or received file goes by {short_repr(text)}."
        output.remark(f"{path}, line {line}: warning: {problem}", "yellow")
    if hidden_rows:
        output.remark(f"{path}: Rows that are hidden, and so close nothing: {hidden_rows}.")
    return keys


def _closed_too_widely(tracking: Tracking, at: datetime) -> list[str]:
    """A17 is rejected, closed, and sent again. Its quote would lapse unseen."""
    counts = Counter(row.document_number for row in tracking.requests)
    numbers = set()
    for row in tracking.requests:
        number, quote = row.document_number, row.quote
        if not (number and counts[number] > 1 and row.outcome == "closed" and quote):
            continue
        if not (row._answered_by or row.reasons or has_passed(quote.order_by, at)):
            numbers.add(number)
    return sorted(numbers)


def _without_finished(tracking: Tracking) -> Tracking:
    """A finished row stays if it has a warning, or if its unasked quote still awaits an answer."""
    unmatched = set(tracking.unmatched)
    return evolve(
        tracking,
        requests=tuple(row for row in tracking.requests if row.todo or row.warnings),
        unasked=tuple(
            row
            for row in tracking.unasked
            if row.todo or row.warnings or row.answers[0] in unmatched
        ),
    )


def _print_json(tracking: Tracking, *, with_skipped: bool) -> None:
    lists = {
        "requests": (request.to_dict() for request in tracking.requests),
        "unmatched": (answer.to_dict() for answer in tracking.unmatched),
        "unread": ({"file": name, "cause": why} for name, why in tracking.unread),
        "unasked": (row.to_dict() for row in tracking.unasked),
    }
    for index, (key, items) in enumerate(lists.items()):
        click.echo(f'{", " if index else "{"}"{key}": ', nl=False)
        with output.json_list(end="") as add:
            for item in items:
                add(item)
    click.echo(f', "skipped": {tracking.skipped}}}' if with_skipped else "}")

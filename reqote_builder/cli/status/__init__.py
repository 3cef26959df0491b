"""`reqote status`."""

import sys
from datetime import datetime
from pathlib import Path

import click
from attrs import evolve

from ...files.publishing import write_over
from ...market import times
from ...problems import short_repr
from ...tables import export
from ...tables.closed_list import listed_numbers
from ...tracking.outbox import tracking_of
from ...tracking.results import Tracking
from ...tracking.sent import SentIndex
from .. import options, output
from . import sheets
from .entries import counts, entries
from .terminal import print_table


def _when(_: click.Context, __: click.Parameter, text: str | None) -> datetime:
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
    callback=_when,
    help="Judge deadlines at this time, not now. German time if it has no zone.",
)
@click.option("--open", "only_open", is_flag=True, help="Leave out what is finished.")
@click.option(
    "--closed", type=options.FILE, help="Take the document numbers in this file for finished."
)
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
    as_json: bool,
    as_csv: bool,
    xlsx: Path | None,
) -> None:
    """List what there is to do: remind, mend, order, wait. What is finished comes last.

    Exits with 1 if anything is to remind of or to mend, or is unmatched or unread.

    \b
    Example:
      reqote status --sent outbox --answers inbox --open
    """
    if as_json and as_csv:
        raise click.UsageError("Pass --json or --csv, not both.")
    index = SentIndex(options.with_progress(sent, "Reading requests"))
    numbers = _closed(closed, index) if closed else set()
    whole = tracking_of(index, options.with_progress(answers, "Reading answers"), at, numbers)
    todos = tuple(request for request in whole.requests if request.todo)
    tracking = evolve(whole, requests=todos) if only_open else whole
    rows = entries(tracking, at) if xlsx or not as_json else []
    if xlsx:
        write_over(xlsx, export.workbook(sheets.for_workbook(rows)))
    if as_json:
        _print_json(tracking)
    elif as_csv:
        export.write_csv(sheets.for_csv(rows), sys.stdout.buffer)
        output.remark(" ".join(counts(whole)))
    else:
        print_table(rows, counts(whole))
    is_urgent = any(request.todo in ("remind", "mend") for request in todos)
    sys.exit(1 if is_urgent or tracking.unmatched or tracking.unread else 0)


def _closed(path: Path, index: SentIndex) -> set[str]:
    known = {sent.document_number for sent in index.messages if sent.is_request}
    listed = list(listed_numbers(path, known))
    for line, number in listed:
        if number not in known:
            text = f"no request has the document number {short_repr(number)}."
            output.remark(f"{path}, line {line}: warning: {text}", "yellow")
    return {number for _, number in listed}


def _print_json(tracking: Tracking) -> None:
    lists = {
        "requests": (request.to_dict() for request in tracking.requests),
        "unmatched": (answer.to_dict() for answer in tracking.unmatched),
        "unread": ({"file": name, "cause": why} for name, why in tracking.unread),
    }
    for index, (key, items) in enumerate(lists.items()):
        click.echo(f'{", " if index else "{"}"{key}": ', nl=False)
        with output.json_list(end="") as add:
            for item in items:
                add(item)
    click.echo("}")

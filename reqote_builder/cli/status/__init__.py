"""`reqote status`."""

import sys
from datetime import date, datetime
from pathlib import Path

import click

from ..market import times
from ..tracking.outbox import Outbox
from ..tracking.results import Tracking
from . import options, output
from .status_tables import print_csv, print_table


def _when(_: click.Context, __: click.Parameter, text: str | None) -> date | None:
    if text is None:
        return None
    when = times.parse_text(text.strip())
    if not (when and times.FIRST_YEAR <= when.year <= times.LAST_YEAR):
        raise click.BadParameter("write it like 2027-02-01, 01.02.2027 08:00 or 2027-02-01T07:00Z.")
    if isinstance(when, datetime) and not when.tzinfo:
        return when.replace(tzinfo=times.GERMANY)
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
@options.as_json
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV for German Excel.")
def status(sent: Path, answers: Path, at: date | None, as_json: bool, as_csv: bool) -> None:
    """Tell where every sent request stands. What needs action comes first.

    Exits with 1 if anything is overdue, rejected, unmatched or unread.

    \b
    Example:
      reqote status --sent outbox --answers inbox
    """
    if as_json and as_csv:
        raise click.UsageError("Pass --json or --csv, not both.")
    outbox = Outbox(options.with_progress(sent, "Reading requests"))
    tracking = outbox.track(options.with_progress(answers, "Reading answers"), at=at)
    (_print_json if as_json else print_csv if as_csv else print_table)(tracking)
    is_open = any(request.state in ("overdue", "rejected") for request in tracking.requests)
    sys.exit(1 if is_open or tracking.unmatched or tracking.unread else 0)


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

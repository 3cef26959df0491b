"""Parameters that several commands share."""

import io
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

from ..files.folders import expand_directories, files_below
from ..files.limits import LARGEST_SOURCE
from ..files.paths import HOME, expand_home
from ..problems import WAIVABLE, Problem, Rule
from ..tables.opening import STANDARD_INPUT, is_any_workbook
from ..tracking.inbox import InboxFile, inbox_files
from . import output


class _Path(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value == "":  # it would mean the working directory
            self.fail("it is empty. Is a variable not set?", param, ctx)
        path = expand_home(value)
        if path.parts[:1] == (HOME,) and ctx and not ctx.resilient_parsing:
            text = f"{path} is taken to be in the folder named ~ here, not in your home folder."
            output.remark(f"{text} If that is a mistake, move its files and remove it.", "yellow")
        return super().convert(value if path == Path(value) else path, param, ctx)


FILE = _Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)
FILE_OR_DIRECTORY = _Path(exists=True, allow_dash=True, path_type=Path)
NEW_FILE = _Path(dir_okay=False, path_type=Path)
DIRECTORY = _Path(exists=True, file_okay=False, path_type=Path)
NEW_DIRECTORY = _Path(file_okay=False, path_type=Path)

waive = click.option(
    "--waive",
    multiple=True,
    type=click.Choice([rule.value for rule in WAIVABLE]),
    help="Turn this rule into a warning. May be repeated.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
strict = click.option("--strict", is_flag=True, help="Treat every warning as an error.")
sent = click.option(
    "--sent", required=True, type=DIRECTORY, help="The directory with the files that were sent."
)


def workbook_name(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
    if path and path.suffix.lower() != ".xlsx":
        raise click.BadParameter("the name of a workbook must end in .xlsx.")
    return path


def source(file: Path) -> Path | bytes:
    """Return the file or, since a pipe can be read only once, the content of a pipe."""
    if file == STANDARD_INPUT:
        return sys.stdin.buffer.read(LARGEST_SOURCE + 1)
    if not file.is_fifo():
        return file
    with file.open("rb") as pipe:
        return pipe.read(LARGEST_SOURCE + 1)


def workbook_problem(source: Path | bytes) -> Problem | None:
    """Return the error for a workbook that is given in place of an EDIFACT file."""
    if isinstance(source, Path) and not source.is_file():  # a device can be read only once
        return None
    with source.open("rb") if isinstance(source, Path) else io.BytesIO(source) as file:
        if not is_any_workbook(file):
            return None
    cure = "To check its rows and see what they ask for, use `reqote build --dry-run`."
    return Problem.error(Rule.SOURCE, "", f"it is a workbook, and no EDIFACT file. {cure}")


def files_in(paths: Iterable[Path]) -> list[Path]:
    if not (files := list(expand_directories(paths))):
        output.fail(f"There is no file in {', '.join(map(str, paths))}.")
    return files


def with_progress(directory: Path, label: str) -> Iterator[Path]:
    """Yield the files below a directory."""
    files = list(files_below(directory))
    return output.progress(files, len(files), label)


def inbox_with_progress(directory: Path) -> Iterator[InboxFile]:
    """An inbox can have millions of files, so they are not listed, and counted only for the bar."""
    count = sum(1 for _ in inbox_files([directory])) if output.shows_progress() else 0
    return output.progress(inbox_files([directory]), count, "Reading answers")

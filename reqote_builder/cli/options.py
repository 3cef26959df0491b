"""Parameters that several commands share."""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from ..files.folders import expand_directories, files_below
from ..files.sources import LARGEST_SOURCE, Source
from ..problems import WAIVABLE
from ..tables.opening import STANDARD_INPUT
from . import output

FILE = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)
FILE_OR_DIRECTORY = click.Path(exists=True, allow_dash=True, path_type=Path)
NEW_FILE = click.Path(dir_okay=False, path_type=Path)
DIRECTORY = click.Path(exists=True, file_okay=False, path_type=Path)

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


def source(file: Path) -> Source:
    """Return the file or, since a pipe can be read only once, the content of a pipe."""
    if file == STANDARD_INPUT:
        return sys.stdin.buffer.read(LARGEST_SOURCE + 1)
    if not file.is_fifo():
        return file
    with file.open("rb") as pipe:
        return pipe.read(LARGEST_SOURCE + 1)


def files_in(paths: Iterable[Path]) -> list[Path]:
    if not (files := list(expand_directories(paths))):
        output.fail(f"There is no file in {', '.join(map(str, paths))}.")
    return files


def with_progress(directory: Path, label: str) -> Iterator[Path]:
    """Yield the files below a directory."""
    files = list(files_below(directory))
    return output.progress(files, len(files), label)

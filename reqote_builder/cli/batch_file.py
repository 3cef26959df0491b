"""Opening a batch: its limits, its encoding and its format."""

import codecs
import io
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, TextIO

from ..files.sources import marked_encoding
from ..problems import ReqoteError
from .json_rows import json_rows
from .options import STANDARD_INPUT
from .rows import Row
from .table_rows import table_rows

MOST_ROWS = 250_000
LARGEST_FILE = 256 * 2**20

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class BatchFile:
    """Rows that can be gone through more than once without being held in memory."""

    def __init__(self, text: TextIO, suffix: str) -> None:
        self._text, self._suffix = text, suffix
        self._length = sum(1 for _ in islice(self._rows(convert=False), MOST_ROWS + 1))
        if self._length > MOST_ROWS:
            raise ReqoteError(f"it has more rows than the limit of {MOST_ROWS:,}. Split it.")
        if not self._length:
            raise ReqoteError("it holds no request.")

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Row]:
        return self._rows(convert=True)

    def _rows(self, *, convert: bool) -> Iterator[Row]:
        self._text.seek(0)
        start = self._text.read(4096).lstrip()
        self._text.seek(0)
        if not start:
            return iter(())
        looks_like_json = start[0] in "{[" and self._suffix not in (".csv", ".tsv")
        if looks_like_json or self._suffix in (".json", ".jsonl", ".ndjson"):
            in_lines = self._suffix in (".jsonl", ".ndjson") and start[0] != "["
            return json_rows(self._text, in_lines=in_lines)
        return table_rows(self._text, convert=convert)


@contextmanager
def opened(path: Path) -> Iterator[BatchFile]:
    with ExitStack() as stack:
        try:
            file = _seekable(path, stack)
            text = stack.enter_context(io.TextIOWrapper(file, _encoding(file)))
            batch = BatchFile(text, path.suffix.lower())
        except UnicodeError as error:
            encoding = getattr(error, "encoding", "Unicode")
            raise ReqoteError(
                f"{path}: it is not {encoding} throughout. Save it as UTF-8."
            ) from None
        except ReqoteError as error:
            raise ReqoteError(f"{path}: {error}") from None
        yield batch


def _seekable(path: Path, stack: ExitStack) -> IO[bytes]:
    file: IO[bytes] = (
        sys.stdin.buffer if path == STANDARD_INPUT else stack.enter_context(path.open("rb"))
    )
    if path == STANDARD_INPUT or not path.is_file():
        source, file = file, stack.enter_context(TemporaryFile())  # noqa: SIM115
        file.writelines(islice(_chunks(source), LARGEST_FILE // 2**20 + 1))
    if file.seek(0, io.SEEK_END) > LARGEST_FILE:
        raise ReqoteError(f"it is larger than the limit of {LARGEST_FILE // 2**20} MiB. Split it.")
    return file


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(file.read, 2**20), b"")


def _encoding(file: IO[bytes]) -> str:
    file.seek(0)
    head = file.read(4)
    if head in _WORKBOOKS:
        raise ReqoteError("it is a workbook (.xlsx, .xls or .ods). Save the sheet as CSV UTF-8.")
    if encoding := marked_encoding(head):
        return encoding
    file.seek(0)
    try:
        for _ in codecs.iterdecode(_chunks(file), "utf-8"):
            pass
    except UnicodeDecodeError:
        return "windows-1252"
    return "utf-8"

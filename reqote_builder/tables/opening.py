"""Opening a file of rows: its limits, its encoding and its format."""

import codecs
import io
import re
import sys
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, TYPE_CHECKING, NamedTuple, Protocol, TextIO

from ..files.limits import LARGEST_SOURCE
from ..files.sources import CHUNK, GZIP_MARK, marked_encoding, unpacked_chunks
from ..problems import ReqoteError
from .csv_rows import CsvRows
from .json_rows import JsonRows
from .rows import MOST_ROWS, NO_TEMPLATE, TOO_MANY_ROWS, Row

if TYPE_CHECKING:  # it needs openpyxl, which takes long to load
    from .xlsx import Workbook

LARGEST_FILE = 256 * 2**20
GUESS = "Windows-1252"
STANDARD_INPUT = Path("-")

_ZIP_MARK, _OLD_OFFICE_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Both formats have the names of their parts in plain: for .xlsx and .xlsb, .ods, and .xls.
_PARTS_OF_A_WORKBOOK = b"xl/", b"opendocument.spreadsheet", "Workbook".encode("utf-16-le")
_MARKUP = re.compile(
    r"(?P<xml><\?xml)|<(!doctype|!--|html|head|meta|style|body|div|table)\W|mime-version:",
    re.IGNORECASE,
)


class Rows(Protocol):
    """The rows of a batch. Those of a text file are read one at a time."""

    def count(self, most: int) -> int: ...
    def __iter__(self) -> Iterator[Row]: ...


class BatchFile(NamedTuple):
    rows: Rows
    size: int
    is_guessed: bool
    """Whether it was read in the `GUESS` encoding."""
    remarks: Sequence[str] = ()
    template: Row = NO_TEMPLATE
    """A workbook's own template sheet. Its problems count for the rows that take that value."""


@contextmanager
def open_batch(
    path: Path,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    ignored: Collection[str] = (),
) -> Iterator[BatchFile]:
    with content_of(path, encoding) as (content, is_guessed):
        rows: Rows
        remarks, template = list[str](), NO_TEMPLATE
        if not isinstance(content, io.TextIOWrapper):
            from .workbook_rows import WorkbookRows

            rows = table = WorkbookRows(content, sheet, ignored)
            remarks, template = list(table.remarks()), table.template
        elif sheet is not None:
            raise ReqoteError("it is no workbook, so it has no sheets. Leave out --sheet.")
        else:
            rows = _text_rows(content, Path(path.name.lower().removesuffix(".gz")).suffix, ignored)
        if (size := rows.count(MOST_ROWS + 1)) > MOST_ROWS:
            raise ReqoteError(TOO_MANY_ROWS)
        yield BatchFile(rows, size, is_guessed, remarks, template)


@contextmanager
def content_of(
    path: Path, encoding: str | None = None, *, can_name_encoding: bool = True
) -> Iterator[tuple["io.TextIOWrapper | Workbook", bool]]:
    """Open a text or a workbook, and tell whether the encoding is a guess.

    Any error about the file begins with its name.
    """
    with ExitStack() as stack:
        used = None
        try:
            file = _seekable(path, stack)
            if _is_workbook(file):
                from .xlsx import Workbook

                yield Workbook(file, LARGEST_FILE), False
            else:
                used = marked_encoding(_head(file)) or encoding
                used = used or ("utf-8" if _is_utf8(file) else GUESS)
                yield (
                    stack.enter_context(io.TextIOWrapper(file, used)),
                    used == GUESS and not encoding,
                )
        except UnicodeError:
            name = (used or "").removesuffix("-sig")
            otherwise = ", or name its encoding with --encoding" if can_name_encoding else ""
            text = f"it is not {name} throughout. Save it as UTF-8{otherwise}."
            raise ReqoteError(f"{path}: {text}") from None
        except ReqoteError as error:
            raise ReqoteError(f"{path}: {error}") from None


def _seekable(path: Path, stack: ExitStack) -> IO[bytes]:
    def copy(chunks: Iterator[bytes]) -> IO[bytes]:
        file = stack.enter_context(TemporaryFile())  # noqa: SIM115
        file.writelines(islice(chunks, LARGEST_FILE // CHUNK + 1))
        return file

    file: IO[bytes] = (
        sys.stdin.buffer if path == STANDARD_INPUT else stack.enter_context(path.open("rb"))
    )
    if path == STANDARD_INPUT or not path.is_file():
        file = copy(_chunks(file))
    if _head(file).startswith(GZIP_MARK):
        file = copy(unpacked_chunks(file))
    if file.seek(0, io.SEEK_END) > LARGEST_FILE:
        raise ReqoteError(f"it is larger than the limit of {LARGEST_FILE // 2**20} MiB. Split it.")
    return file


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(file.read, CHUNK), b"")


def _head(file: IO[bytes]) -> bytes:
    file.seek(0)
    head = file.read(4)
    file.seek(0)
    return head


def is_any_workbook(file: IO[bytes]) -> bool:
    """Tell a workbook of any format from other files that Office or ZIP has packed."""
    if _head(file) not in (_ZIP_MARK, _OLD_OFFICE_MARK):
        return False
    content = file.read(LARGEST_SOURCE)
    return any(name in content for name in _PARTS_OF_A_WORKBOOK)


def _is_workbook(file: IO[bytes]) -> bool:
    if _head(file) == _OLD_OFFICE_MARK:
        # An encrypted .xlsx is wrapped in the old format.
        if any("EncryptedPackage".encode("utf-16-le") in chunk for chunk in _chunks(file)):
            raise ReqoteError(
                "it is an encrypted workbook. Save a copy as .xlsx without a password."
            )
        raise ReqoteError("it is an .xls file, or encrypted. Save it as .xlsx without a password.")
    return _head(file) == _ZIP_MARK


def _is_utf8(file: IO[bytes]) -> bool:
    try:
        for _ in codecs.iterdecode(_chunks(file), "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    finally:
        file.seek(0)
    return True


def _text_rows(text: TextIO, suffix: str, ignored: Collection[str]) -> Rows:
    start = text.read(4096).lstrip()
    text.seek(0)
    if not start:
        raise ReqoteError("it holds no request.")
    if markup := _MARKUP.match(start):
        file_type = (
            "an XML file" if markup["xml"] and "<html" not in start.lower() else "a web page (HTML)"
        )
        raise ReqoteError(
            f"it is {file_type}, whatever its name says. Open it in Excel, and save it as .xlsx."
        )
    has_lines = suffix in (".jsonl", ".ndjson")
    if has_lines or suffix == ".json" or (start[0] in "{[" and suffix not in (".csv", ".tsv")):
        return JsonRows(text, ignored, in_lines=has_lines and start[0] != "[")
    return CsvRows(text, ignored)

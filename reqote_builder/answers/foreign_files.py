"""Telling the files of other programs from answers, without parsing them."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..edifact.charset import ENCODING
from ..edifact.parser import parse
from ..edifact.segments import END_MARK, Segment
from ..files.sources import CHUNK, GZIP_MARK
from .answer import ANSWER_TYPES
from .lookup import is_other_type

_OUR_TYPES = (*ANSWER_TYPES, "ORDRSP")
# <type>_<use>_<sender>_<receiver>_<day>_<reference>.txt
_MARKET_NAME = re.compile(r"[A-Z]{6}_[^_]*_[0-9]{13}_[0-9]{13}_[0-9]{8}_.+\.(?i:txt(\.gz)?)")
# A gateway may name a receipt after the file that it is for, so the types that we send count too.
_HINT_AT_OURS = re.compile("|".join([*_OUR_TYPES, "REQOTE", "ORDERS"]), re.IGNORECASE)
# The same, but also in another letter case, and with IDs of any form.
_LOOSE_MARKET_NAME = re.compile(
    r"([A-Z]{6})_[^_]*_[^_]+_[^_]+_[0-9]{8}_.+\.txt(\.gz)?", re.IGNORECASE
)

_HEAD = 512  # bytes that hold UNA, UNB and the first UNH with room to spare
# A service segment. Four bytes such as UNB+ would turn up by chance in a large archive.
_EDIFACT = re.compile(rb"UN(A\W{6}\s*UN|B\+UNO|H\+[^+]{1,14}\+[A-Z]{6}|[TZ]\+[0-9]{1,6}\+)")
# At the start of a file less is enough, since it may be cut off or damaged right there.
_EDIFACT_AT_THE_START = re.compile(rb"[\s\xef\xbb\xbf\xfe\xff]*(UN[ABH](\W|$)|UN?$)")
# Once these bytes are removed, wrapped lines, UTF-16 and UTF-32 all read as one line of ASCII.
_FILLERS = b"\0\r\n"
_DAMAGED_GZIP = gzip.BadGzipFile, EOFError, zlib.error


def is_foreign(source: Any) -> bool:
    """Tell whether a file is of another type, or no EDIFACT at all. In doubt it is not."""
    name = Path(source).name if isinstance(source, os.PathLike) else ""
    if _MARKET_NAME.fullmatch(name) and not _HINT_AT_OURS.search(name):
        return True
    with _open(source) as file:
        head, is_damaged = _first_edifact(file)
    if head:
        return is_other_type(_first_type(head), _OUR_TYPES)
    may_be_a_damaged_answer = is_damaged or type_in_name(name) in _OUR_TYPES
    # A str without EDIFACT is likely the name of a folder, and its user must hear of that.
    return not (may_be_a_damaged_answer or isinstance(source, str))


def type_in_name(name: str) -> str | None:
    """Return the type of message that a file is named after, if it has the market's name."""
    found = _LOOSE_MARKET_NAME.fullmatch(name)
    return found[1].upper() if found else None


def leading_type(path: Path) -> str | None:
    """Return the type of the message that a file begins with.

    That is "" if it ends before the type, and None if it begins with something other than EDIFACT.
    """
    head = b""
    with path.open("rb") as file, suppress(*_DAMAGED_GZIP):
        for chunk in _chunks(file):
            head += chunk
            if len(head) >= _HEAD:
                break
    return _first_type(head[:_HEAD]) if _EDIFACT_AT_THE_START.match(head) else None


def _open(source: Any) -> io.BufferedIOBase:
    if isinstance(source, os.PathLike):
        return Path(source).open("rb")
    return io.BytesIO(source.encode(ENCODING, "replace") if isinstance(source, str) else source)


def _first_edifact(file: io.BufferedIOBase) -> tuple[bytes, bool]:
    """Return the start of a file's EDIFACT, or b"". Then tell whether a gzip was damaged."""
    window, head, is_damaged = b"", b"", False
    try:
        for chunk in _chunks(file):
            if head:
                head += chunk
            else:
                is_first, window = not window, window[-_HEAD:] + chunk
                found = _EDIFACT_AT_THE_START.match(window) if is_first else None
                found = found or _EDIFACT.search(window)
                head = window[found.start() :] if found else b""
            if len(head) >= _HEAD:
                break
    except _DAMAGED_GZIP:
        is_damaged = True
    return head[:_HEAD], is_damaged


def _chunks(file: io.BufferedIOBase) -> Iterator[bytes]:
    """Read a little at first, since that nearly always settles it."""
    is_packed = file.read(len(GZIP_MARK)) == GZIP_MARK
    file.seek(0)
    content, size = gzip.GzipFile(fileobj=file) if is_packed else file, _HEAD
    while chunk := content.read1(size):  # unlike read, it loses nothing that precedes damage
        yield chunk.translate(None, _FILLERS)
        size = min(2 * size, CHUNK)


def _first_type(head: bytes) -> str:
    """Return "" if the first message has no UNH, or if the text ends before it."""
    text = head[head.find(b"U") :].decode(ENCODING)  # without any byte-order mark
    segments = map(Segment, parse(text).marked.split(END_MARK))
    first = next((each for each in segments if each.tag in ("UNH", "UNT")), None)
    return first.value(3) if first and first.tag == "UNH" else ""

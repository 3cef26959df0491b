"""From what a caller hands over to EDIFACT text."""

import codecs
import gzip
import hashlib
import io
import os
import re
import zlib
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import IO, Any

from ..edifact.charset import ENCODING, is_plainly_utf8
from ..edifact.parser import Parsed, parse
from ..edifact.segments import UNA
from ..problems import Problem, Rule, invalid_request, short_repr
from .limits import LARGEST_SOURCE

Source = bytes | str | os.PathLike[str]
_Content = bytes | str | bytearray | memoryview

CHUNK = 2**20
GZIP_MARK = b"\x1f\x8b"

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def load(source: object, *, skip_preamble: bool = False) -> tuple[Parsed, list[Problem]]:
    """Return the parsed text, and a warning for each form that a receiver would not take."""
    text, encoding = _text(source)
    parsed = parse(text, skip_preamble=skip_preamble)
    warnings = []
    if encoding != ENCODING:
        warnings.append(_warning(Rule.ENCODING, f"is in {encoding}. Save it as ISO 8859-1"))
    if parsed.had_layout:
        warnings.append(_warning(Rule.LAYOUT, "has line breaks or indentation. Write one line"))
    if parsed.advice != UNA and not parsed.bad_advice:
        text = f"declares the service characters {parsed.advice!r}. Use {UNA!r}"
        warnings.append(_warning(Rule.NOTATION, text))
    if parsed.had_needless_release:
        text = "releases a character that needs no release, so the release character was skipped."
        warnings.append(_warning(Rule.NOTATION, f"{text} Write ?? for a question mark"))
    return parsed, warnings


def _warning(rule: Rule, text: str) -> Problem:
    return Problem.warning(rule, "", f"the file {text} before sending it.")


def marked_encoding(head: bytes) -> str | None:
    """Return the encoding, if the first bytes of a file show it."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){2}", head):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){2}", head) else None


def check_source_type(source: object) -> None:
    """Raise if the caller passed something that is no source."""
    if not isinstance(source, _Content | os.PathLike):
        text = f"the source has the type {type(source).__name__}. Pass bytes, str or a Path."
        raise invalid_request(Rule.WRONG_TYPE, text)
    if isinstance(source, str) and _is_file_name(source):
        raise invalid_request(
            Rule.SOURCE,
            f"{short_repr(source)} looks like a file name, but a str is taken as the content. "
            "Pass pathlib.Path(...) instead.",
        )


def advice_for_text(source: object) -> str:
    """Return what to add to "no EDIFACT", since a str may have been meant as a folder's name."""
    if not isinstance(source, str):
        return ""
    return " A str is taken as the content. For a file or a folder, pass pathlib.Path(...)."


def name_of(source: Any) -> str:
    """Return the path, or for content without one its size and digest."""
    if not isinstance(source, _Content):
        return str(os.fspath(source))
    data = source.encode("utf-8", "surrogatepass") if isinstance(source, str) else bytes(source)
    return f"<{len(data)} bytes, SHA-256 {hashlib.sha256(data).hexdigest()[:12]}>"


def _text(source: Any) -> tuple[str, str]:
    check_source_type(source)
    content = source if isinstance(source, _Content) else _content(Path(source))
    _check_size(len(content))
    if isinstance(content, str):
        return (content[1:], "utf-8-sig") if content.startswith("\ufeff") else (content, ENCODING)
    data = bytes(content)
    return _decode(_unpack(data) if data.startswith(GZIP_MARK) else data)


def _content(path: Path) -> bytes:
    with path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        _check_size(size, path.name)
        # A pipe reports the size 0. Reading one byte past the limit shows whether it is too large.
        return file.read(size + 1 if size else LARGEST_SOURCE + 1)


def _unpack(data: bytes) -> bytes:
    unpacked = b"".join(islice(unpacked_chunks(io.BytesIO(data)), LARGEST_SOURCE // CHUNK + 1))
    _check_size(len(unpacked), "the unpacked source")
    return unpacked


def unpacked_chunks(file: IO[bytes]) -> Iterator[bytes]:
    """Unpack gzip piece by piece, so that a caller can stop at its limit."""
    try:
        with gzip.open(file) as archive:
            while chunk := archive.read(CHUNK):
                yield chunk
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        text = f"the gzip file is damaged or cut off ({error}). Get it again from where it came."
        raise invalid_request(Rule.SOURCE, text) from None


def _check_size(size: int, name: str = "the source") -> None:
    if size > LARGEST_SOURCE:
        text = f"{name} is larger than the limit of {LARGEST_SOURCE // 2**20} MiB. Split it."
        raise invalid_request(Rule.TOO_LARGE, text)


def _is_file_name(text: str) -> bool:
    if len(text) > 4096 or not text.isprintable() or re.match(r"\s*UN[ABH][^\w.]", text):
        return False
    return bool(re.search(r"[/\\]|\.\w{1,8}$", text)) or os.path.lexists(text)


def _decode(data: bytes) -> tuple[str, str]:
    encoding = None if data.startswith((b"UNA", b"UNB", b"UNH")) else marked_encoding(data[:4])
    if encoding in (None, "utf-8-sig") and not data.isascii():
        # A tool that wraps lines at a fixed width can cut a UTF-8 character in two. So the lines
        # are joined first. One line end is kept, for the warning about the layout.
        joined = data.translate(None, b"\r\n")
        data = joined + b"\n" if len(joined) < len(data) else data
        encoding = encoding or ("utf-8" if is_plainly_utf8(data) else None)
    try:
        return data.decode(encoding or ENCODING), encoding or ENCODING
    except UnicodeDecodeError as error:
        raise invalid_request(
            Rule.SOURCE,
            f"the file begins as {encoding}, but near byte {error.start} it is not. "
            "Save it again as ISO 8859-1.",
        ) from None

"""Keeping passwords, of a power of attorney or of an APN, out of everything that is shown."""

from collections.abc import Iterable, Iterator

from ..edifact.charset import printable
from ..edifact.segments import Segment
from ..edifact.writer import write_segments

HIDDEN = "***"
_APN = ("Z32", "Z33")  # the FTX of an ORDERS and of an ORDRSP


def holds_password(segment: Segment) -> bool:
    """Tell by the segment alone, since it may be damaged or have no definition.

    A power of attorney stands in FTX+Z13++<password>+<link>. Its tag may be garbled, so any
    segment that goes on after a Z13 counts, unless it is one that is known to do so.
    """
    if _holds_apn(segment) or (segment.tag == "FTX" and segment.value(4)):
        return True
    is_consent = segment.tag == "AJT" and segment.size == 3  # AJT+Z13+<tree> confirms an order
    return (
        segment.value(2) == "Z13" and segment.size > 2 and not (segment.tag == "RFF" or is_consent)
    )


def passwords_in(segments: Iterable[Segment]) -> Iterator[str]:
    for segment in filter(holds_password, segments):
        yield from segment.components(5) if _holds_apn(segment) else [segment.value(4)]


def mask_segment(segment: Segment) -> str:
    if _holds_apn(segment):
        return write_segments([(segment.tag, segment.value(2), "", "", HIDDEN)]).removesuffix("'")
    if holds_password(segment):
        # The link is shown only if the segment has its proper shape. In FTX+Z13++pass+word+<link>,
        # a piece of the password stands in the link's place.
        in_place = segment.size == 5 and segment.value(4)
        link = segment.components(5) if in_place else []
        hidden = segment.tag, segment.value(2), "", HIDDEN, tuple(link)
        return write_segments([hidden]).removesuffix("'")
    return str(segment)


def mask_segments(segments: Iterable[Segment]) -> Iterator[str]:
    in_password = False
    for segment in segments:
        # An apostrophe that was not released turns the rest of a password into a segment.
        is_rest = in_password and not segment.has_proper_tag
        yield HIDDEN if is_rest else mask_segment(segment)
        in_password = is_rest or holds_password(segment)


def brief_text(segment: Segment) -> str:
    text = mask_segment(segment)
    return printable(text if len(text) <= 80 else f"{text[:77]}...")


def hide_passwords(text: str, passwords: Iterable[str]) -> str:
    """Hide the passwords in free text, also where they stand as they were written in a file."""
    for password in sorted(filter(None, passwords), key=len, reverse=True):
        as_written = write_segments([(password,)]).removesuffix("'")
        text = text.replace(as_written, HIDDEN).replace(password, HIDDEN)
    return text


def _holds_apn(segment: Segment) -> bool:
    return segment.value(2) in _APN and (segment.tag == "FTX" or segment.size > 4)

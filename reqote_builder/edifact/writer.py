"""The one way from values to EDIFACT text: it joins, trims, escapes and counts."""

from typing import Any

from .segments import COMPONENT_MARK, ELEMENT_MARK, END_MARK, UNA, to_text

Element = str | tuple[str, ...]
"""A simple data element, or the components of a composite. No value has a control character."""
SegmentData = tuple[Element, ...]
"""A tag and its elements, such as ("RFF", ("Z13", "35001"))."""
Segments = list[SegmentData | None]
"""None stands for an optional segment that is left out."""


def write_segments(segments: Segments) -> str:
    """Empty values keep their position inside an element or segment, and are dropped at its end."""
    pieces: list[Any] = []
    for segment in segments:
        if segment:
            for element in segment:
                if type(element) is tuple:
                    element = COMPONENT_MARK.join(element).rstrip(COMPONENT_MARK)
                pieces.append(element)
                pieces.append(ELEMENT_MARK)
            while not pieces[-2]:  # drop each empty element at the end, with its separator
                del pieces[-2:]
            pieces[-1] = END_MARK
    return to_text("".join(pieces))


def write_message(reference: str, identifier: tuple[str, ...], body: Segments) -> str:
    """Return the body between its UNH and UNT."""
    header, trailer = ("UNH", reference, identifier), ("UNT", str(segment_count(body)), reference)
    return write_segments([header, *body, trailer])


def segment_count(body: Segments) -> int:
    """Return the count in UNT, which includes UNH and UNT themselves."""
    return len(body) - body.count(None) + 2


def write_envelope(header: SegmentData, reference: str, count: int) -> tuple[str, str]:
    """Return what stands before the messages of a file, and what stands after them."""
    text = write_segments([header, ("UNZ", str(count), reference)])
    cut = text.rindex("UNZ+")  # in a value, the + would be escaped
    return UNA + text[:cut], text[cut:]

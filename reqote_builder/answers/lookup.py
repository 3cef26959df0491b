"""Picking values out of a message without a guide, so that unknown segments do no harm."""

import re
import sys
from collections.abc import Collection, Sequence
from datetime import datetime
from itertools import pairwise, takewhile

from ..edifact.segments import ELEMENT_MARK, Segment, first
from ..guides.common import TEXT_LENGTH
from ..market.times import FIRST_YEAR, LAST_YEAR, from_303

NO_ENVELOPE = "a UNB is missing or damaged, so the file may be a test. Get it again."


def hides_envelope(frame: Sequence[Segment], header: Segment | None) -> bool:
    """Tell whether the file has a UNB that could not be read, as a stray UNZ shows.

    Such a file is not used at all. The test mark stands in UNB, so a test could pass for real.
    """
    if frame[0].tag in ("UNB", "UNH"):
        return False
    if frame[0].tag == "UNZ":
        return header is None
    return any("UNB" + ELEMENT_MARK in segment.body for segment in frame)


def is_other_type(message_type: str, ours: Collection[str]) -> bool:
    """Tell whether this is a well-formed message type, but none of ours."""
    return message_type not in ours and bool(re.fullmatch("[A-Z]{6}", message_type))


def find_reference(segments: Sequence[Segment], qualifier: str) -> str | None:
    return first(segments, "RFF", qualifier).value(2, 2) or None


def find_partners(segments: Sequence[Segment]) -> tuple[str, str]:
    """Interned, since tracking keeps the same few IDs for a hundred thousand messages."""
    sender, receiver = (first(segments, "NAD", role).value(3) for role in ("MS", "MR"))
    return sys.intern(sender), sys.intern(receiver)


def find_location(segments: Sequence[Segment]) -> str | None:
    return first(segments, "LOC", "172").value(3) or None


def find_time(segments: Sequence[Segment], qualifier: str) -> datetime | None:
    return parse_moment(first(segments, "DTM", qualifier).value(2, 2))


def parse_moment(value: str) -> datetime | None:
    """Read format 303. A year outside our range counts as garbled."""
    found = from_303(value)
    return found if found and FIRST_YEAR <= found.year <= LAST_YEAR else None


def find_text(segments: Sequence[Segment], qualifier: str) -> str:
    texts = find_all(segments, "FTX", qualifier)
    remarks = (part.strip() for each in texts for part in text_parts(each.components(5)))
    return " ".join(filter(None, remarks))


def text_parts(components: Sequence[str]) -> list[str]:
    """Return the separate parts of a free text.

    Receivers put each sentence into a component of its own. So a component is taken to continue
    the one before it only if that one is full.
    """
    parts: list[str] = []
    for before, component in pairwise(["", *components]):
        if len(before) >= TEXT_LENGTH:
            parts[-1] += component
        else:
            parts.append(component)
    return parts


def find_all(segments: Sequence[Segment], tag: str, qualifier: str) -> list[Segment]:
    return [each for each in segments if each.tag == tag and each.value(2) == qualifier]


def segments_before(segments: Sequence[Segment], tag: str) -> list[Segment]:
    """Return what stands before the first segment with this tag."""
    return list(takewhile(lambda segment: segment.tag != tag, segments))


def split_groups(segments: Sequence[Segment], tag: str) -> list[Sequence[Segment]]:
    starts = [index for index, segment in enumerate(segments) if segment.tag == tag]
    return [segments[start:end] for start, end in pairwise([*starts, len(segments)])]

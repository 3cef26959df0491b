"""Picking values out of a message without a guide, so that nothing unknown is in the way."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise, takewhile

from ..edifact.segments import Segment, first
from ..guides.common import TEXT_LENGTH
from ..market.times import from_303
from .answer import Answer, Status


def bare_answer(message: Sequence[Segment], status: Status) -> Answer:
    """Return what every APERAK, QUOTES and IFTSTA says of itself."""
    sender, receiver = partners(message)
    kind, created_at = message[0].value(3), time(message, "137")
    return Answer(kind=kind, status=status, sender=sender, receiver=receiver, created_at=created_at)


def reference(segments: Sequence[Segment], qualifier: str) -> str | None:
    return first(segments, "RFF", qualifier).value(2, 2) or None


def partners(segments: Sequence[Segment]) -> tuple[str, str]:
    return first(segments, "NAD", "MS").value(3), first(segments, "NAD", "MR").value(3)


def location(segments: Sequence[Segment]) -> str | None:
    return first(segments, "LOC", "172").value(3) or None


def time(segments: Sequence[Segment], qualifier: str) -> datetime | None:
    return from_303(first(segments, "DTM", qualifier).value(2, 2))


def text(segments: Sequence[Segment], qualifier: str) -> str:
    texts = every(segments, "FTX", qualifier)
    remarks = (part.strip() for each in texts for part in text_parts(each.components(5)))
    return " ".join(filter(None, remarks))


def text_parts(components: Sequence[str]) -> list[str]:
    """Return the separate parts of a text. Only a full component runs on into the next."""
    parts: list[str] = []
    for before, component in pairwise(["", *components]):
        if len(before) >= TEXT_LENGTH:
            parts[-1] += component
        else:
            parts.append(component)
    return parts


def every(segments: Sequence[Segment], tag: str, qualifier: str) -> list[Segment]:
    return [each for each in segments if each.tag == tag and each.value(2) == qualifier]


def head(segments: Sequence[Segment], tag: str) -> list[Segment]:
    """Return what stands before the first segment with this tag."""
    return list(takewhile(lambda segment: segment.tag != tag, segments))


def groups(segments: Sequence[Segment], tag: str) -> list[Sequence[Segment]]:
    starts = [index for index, segment in enumerate(segments) if segment.tag == tag]
    return [segments[start:end] for start, end in pairwise([*starts, len(segments)])]

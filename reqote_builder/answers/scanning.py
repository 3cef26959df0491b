"""Picking values out of a message without a guide, so that nothing unknown is in the way."""

from collections.abc import Sequence
from itertools import pairwise, takewhile

from ..edifact.segments import Segment, first


def reference(segments: Sequence[Segment], qualifier: str) -> str | None:
    return first(segments, "RFF", qualifier).value(2, 2) or None


def partners(segments: Sequence[Segment]) -> tuple[str, str]:
    return first(segments, "NAD", "MS").value(3), first(segments, "NAD", "MR").value(3)


def text(segments: Sequence[Segment], qualifier: str) -> str:
    texts = (s.components(5) for s in segments if s.tag == "FTX" and s.value(2) == qualifier)
    return " ".join("".join(components) for components in texts)


def head(segments: Sequence[Segment], tag: str) -> list[Segment]:
    """Return what stands before the first group that a tag opens."""
    return list(takewhile(lambda segment: segment.tag != tag, segments))


def groups(segments: Sequence[Segment], tag: str) -> list[Sequence[Segment]]:
    starts = [index for index, segment in enumerate(segments) if segment.tag == tag]
    return [segments[start:end] for start, end in pairwise([*starts, len(segments)])]

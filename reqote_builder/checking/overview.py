"""The explained view of a whole file, whatever its faults."""

from collections.abc import Iterator

from ..building.explanation import explain
from ..building.passwords import masked
from ..catalogue import guide_for
from ..edifact.parser import frames
from ..files.sources import Source, load
from ..guides.service import UNB, UNZ
from ..problems import InvalidRequest

_ENVELOPE = {definition.tag: definition.meaning for definition in (UNB, UNZ)}


def overview(source: Source) -> Iterator[str]:
    """Yield a line for each whole segment. It is for `check` to say what cannot be read."""
    try:
        parsed, _ = load(source)
    except InvalidRequest:
        return
    for frame in frames(parsed.segments()):
        if meaning := _ENVELOPE.get(frame[0].tag):
            yield f"    {masked(frame[0])}'  {meaning}"
        else:
            yield from explain(guide_for(frame), frame).split("\n")

"""Segments as people read them, with any password hidden."""

from collections.abc import Sequence
from itertools import zip_longest

from .edifact.charset import printable
from .edifact.segments import Segment
from .guides.model import Guide
from .guides.placing import place
from .guides.secrecy import masked
from .guides.tree import Node
from .market import times
from .market.identifiers import kind_of
from .market.products import products

_WIDEST_COLUMN = 48


def explain(guide: Guide, segments: Sequence[Segment]) -> str:
    texts = [printable(f"{masked(segment)}'") for segment in segments]
    width = min(max(map(len, texts)), _WIDEST_COLUMN)
    rows = zip_longest(texts, place(guide, segments).nodes)
    return "\n".join(
        f"{position:>2}  {text:<{width}}  {_meaning(node)}"
        for position, (text, node) in enumerate(rows, 1)
    )


def _meaning(node: Node | None) -> str:
    if node is None or node.guessed:
        return "Not in the guide"
    details = [
        blank[0].value.codes.get(value) or _detail(node.slot.tag, value)
        for blank, value in zip(node.slot.blanks, node.values, strict=True)
    ]
    return ": ".join([node.slot.meaning, *filter(None, details)])


def _detail(tag: str, value: str) -> str | None:
    if tag == "DTM" and (moment := times.from_303(value)):
        return f"{moment:%Y-%m-%d %H:%M} German time"
    if tag in ("PIA", "CCI") and value in products:
        return products[value].name
    return kind_of(value) if tag == "LOC" else None

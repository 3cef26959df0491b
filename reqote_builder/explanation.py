"""Segments as people read them, with any password hidden."""

from collections.abc import Sequence
from itertools import zip_longest

from .edifact.charset import printable
from .edifact.segments import Segment
from .guides.model import Guide
from .guides.placing import place
from .guides.secrecy import all_masked
from .guides.tree import Node
from .market import times
from .market.identifiers import kind_of
from .market.products import products

_WIDEST_COLUMN = 48


def explain(guide: Guide | None, segments: Sequence[Segment]) -> str:
    texts = [printable(f"{text}'") for text in all_masked(segments)]
    width = min(max(map(len, texts)), _WIDEST_COLUMN)
    meanings = map(_meaning, place(guide, segments).nodes if guide else [])
    return "\n".join(
        f"{position:>2}  {text:<{width}}  {meaning}".rstrip()
        for position, (text, meaning) in enumerate(zip_longest(texts, meanings, fillvalue=""), 1)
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

"""Segments as people read them, with any password hidden."""

from collections.abc import Sequence
from datetime import datetime
from itertools import zip_longest

from .edifact.charset import printable
from .edifact.segments import Segment
from .guides.model import Guide, Value
from .guides.placing import place
from .guides.secrecy import all_masked
from .guides.tree import Node
from .market.identifiers import kind_of
from .market.products import products
from .market.times import german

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
        _detail(node.slot.tag, blank[0].value, text)
        for blank, text in zip(node.slot.blanks, node.values, strict=True)
    ]
    return ": ".join([node.slot.meaning, *filter(None, details)])


def _detail(tag: str, value: Value, text: str) -> str | None:
    if value.form and (time := value.form.read(text)):
        if isinstance(time, datetime):
            return f"{german(time):%Y-%m-%d %H:%M} German time"
        return str(time)
    if tag in ("PIA", "CCI") and text in products:
        return products[text].name
    if tag == "LOC" and (kind := kind_of(text)):
        return kind.name
    return value.codes.get(text)

"""Each slot as one regular expression, which settles a sound segment in a single step.

A pattern takes nothing that `elements` would fault, bar a value's `Form`. What it does not
take is looked at value by value.
"""

import re
from collections.abc import Sequence
from functools import cache

from ..edifact.charset import CHARACTERS
from ..edifact.segments import COMPONENT_MARK, ELEMENT_MARK
from .model import Slot, Value, components_of

_CHARACTERS = {"n": "0-9", "a": "A-Za-z", "an": CHARACTERS}

_Part = tuple[str, bool]  # a pattern, and whether it is required


@cache
def pattern_of(slot: Slot) -> re.Pattern[str]:
    """Return the pattern for a segment's body. Its groups are the slot's blanks."""
    elements = [
        _joined([_value(value) for value in components_of(element)], COMPONENT_MARK)
        for element in slot.elements
    ]
    return re.compile(_joined([(slot.tag, True), *elements], ELEMENT_MARK)[0])


def _joined(parts: Sequence[_Part], mark: str) -> _Part:
    """Join parts so that the optional ones at the end may go with their separators."""
    (pattern, required), *rest = parts
    if not rest:
        return pattern, required
    tail, tail_required = _joined(rest, mark)
    return f"{pattern}(?:{mark}{tail}){'' if tail_required else '?'}", required or tail_required


def _value(value: Value) -> _Part:
    if not value.format or value.continues:
        return "", False
    if value.fixed:
        return re.escape(value.fixed), True
    shortest = 1 if ".." in value.format else value.length
    free = f"[{_CHARACTERS[value.type]}]{{{shortest},{value.length}}}"
    return f"({'|'.join(value.codes) or free}){'' if value.required else '?'}", value.required

"""Segments as people read them, with any password hidden."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import zip_longest

from ..edifact.charset import printable
from ..edifact.definitions import DataElement
from ..edifact.occurrences import Occurrence
from ..edifact.placing import place
from ..edifact.segments import Segment
from ..guides.guide import Guide
from ..market.identifiers import id_type_of
from ..market.products import products_by_code
from ..market.times import in_words
from ..problems import MOST_PROBLEMS
from .passwords import mask_segments

_WIDEST_COLUMN = 48


def explain(guide: Guide | None, segments: Sequence[Segment]) -> str:
    occurrences = place(guide.message, segments, MOST_PROBLEMS).occurrences if guide else []
    return beside_meanings(segments, map(_meaning, occurrences))


def beside_meanings(segments: Sequence[Segment], meanings: Iterable[str]) -> str:
    """Return a numbered line for each segment."""
    texts = [printable(f"{text}'") for text in mask_segments(segments)]
    width = min(max(map(len, texts)), _WIDEST_COLUMN)
    rows = zip_longest(texts, meanings, fillvalue="")
    return "\n".join(
        f"{position:>2}  {text:<{width}}  {meaning}".rstrip()
        for position, (text, meaning) in enumerate(rows, 1)
    )


def _meaning(occurrence: Occurrence | None) -> str:
    if occurrence is None or occurrence.guessed:
        return "Not in the guide"
    definition = occurrence.definition
    if definition.key == "CCI+Z60":
        return _threshold(*occurrence.values)
    details = [
        _detail(definition.tag, first.definition, value)
        for (first, *_), value in zip(definition.variables, occurrence.values, strict=True)
    ]
    return ": ".join([definition.meaning, *filter(None, details)])


def _threshold(code: str, upper: str, lower: str) -> str:
    quantity = products_by_code().get(code)
    name = quantity.name if quantity else "unknown quantity"
    english = f" - {quantity.description}" if quantity else ""
    return printable(f"Threshold: {name}: {limits_in_words(code, upper, lower)}{english}")


def limits_in_words(code: str, upper: object, lower: object) -> str:
    """Return "above 253 V or below 207 V". The message has no unit, but its quantity has."""
    quantity = products_by_code().get(code)
    unit = f" {quantity.unit}" if quantity and quantity.unit else ""
    return f"above {upper}{unit} or below {lower}{unit}"


def _detail(tag: str, element: DataElement, value: str) -> str | None:
    if element.notation and (time := element.notation.read(value)):
        return in_words(time) if isinstance(time, datetime) else str(time)
    if tag == "PIA" and (product := products_by_code().get(value)):
        return f"{product.name} - {product.description}"
    if tag == "LOC" and (id_type := id_type_of(value)):
        return id_type.name
    return element.codes.get(value)

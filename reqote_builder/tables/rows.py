"""One request of a batch, as its file gives it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import TextIO

from attrs import field, frozen

from ..problems import Problem, ReqoteError

MOST_ROWS = 250_000
TOO_MANY_ROWS = f"it has more rows than the limit of {MOST_ROWS:,}. Split it."
LONGEST_ROW = 2**20
_DEEPEST_PART = 5  # deeper than any request, so that hostile JSON cannot exhaust the stack


@frozen
class Row:
    number: int
    data: object
    problems: Sequence[Problem] = ()
    """What is wrong with it as its file has it, before the rules of a request are applied."""
    columns: Mapping[str, str] = field(factory=dict)
    """The header behind each field, for a spreadsheet."""


NO_TEMPLATE = Row(0, None)


def value_of(data: object, key: str) -> object:
    """Return what a row gives for a key. A row of JSON may be anything, and then gives None."""
    return data.get(key) if isinstance(data, dict) else None


def fill_from_template(data: object, template: object, depth: int = 0) -> object:
    """Add what the template has and the data leaves out, part by part."""
    if depth > _DEEPEST_PART or not (isinstance(data, dict) and isinstance(template, dict)):
        return data
    return template | {
        key: fill_from_template(value, template.get(key), depth + 1) for key, value in data.items()
    }


def comes_from_template(field: str, data: object, template: object) -> bool:
    """Tell whether `fill_from_template` takes a field from the template. A list is taken whole."""
    for key in field.partition("[")[0].split("."):
        if not (isinstance(data, dict) and isinstance(template, dict) and key in template):
            return False
        if key not in data:
            return True
        data, template = data[key], template[key]
    return False


def lines(text: TextIO) -> Iterator[str]:
    for number, line in enumerate(iter(partial(text.readline, LONGEST_ROW + 1), ""), 1):
        if len(line) > LONGEST_ROW:
            raise ReqoteError(f"line {number} is longer than the limit of 1 MiB.")
        yield line

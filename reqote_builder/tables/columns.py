"""Which headers a spreadsheet may have, and where in a request each one leads."""

import re
import shlex
from datetime import date
from functools import cached_property
from typing import Any, Self

from attrs import frozen

from ..catalogue import REQUEST_TYPES
from ..dict_form.keys import leaves
from ..dict_form.products import FLAG_STEP
from ..guides.fields import is_secret
from ..market.identifiers import Id
from ..problems import closest, short_repr
from ..steps.numbers import Number
from ..steps.products import ProductLike

# The type of each value, by its dotted path. 0 stands for any index.
_TYPES = {"use_case": str, FLAG_STEP: bool} | {
    path: leaf for record in REQUEST_TYPES.values() for path, leaf in leaves(record)
}


@frozen
class Column:
    header: str
    path: tuple[str | int, ...]
    type: Any
    is_list: bool
    """Whether one cell holds all items of a list."""

    @cached_property
    def is_time(self) -> bool:
        return isinstance(self.type, type) and issubclass(self.type, date)

    @cached_property
    def is_id(self) -> bool:
        return self.type in (Id, ProductLike)

    @cached_property
    def is_number(self) -> bool:
        return bool(self.type == Number)

    @cached_property
    def is_secret(self) -> bool:
        return is_secret(str(self.path[-1]))

    @classmethod
    def for_header(cls, header: str) -> Self | None:
        path = path_of(header)
        pattern = ".".join("0" if isinstance(part, int) else part for part in path)
        if pattern in _TYPES:
            return cls(header.strip(), path, _TYPES[pattern], is_list=False)
        if f"{pattern}.0" in _TYPES:
            return cls(header.strip(), path, _TYPES[f"{pattern}.0"], is_list=True)
        return None


def unknown_header(header: str, noun: str) -> str:
    meant = closest(".".join(map(str, path_of(header))), map(header_of, _TYPES))
    advice = f"Did you mean {meant!r}? If it is your own," if meant else "If it is your own,"
    option = f"--ignore {shlex.quote(header.strip()[:100])}"
    return f"the {noun} {short_repr(header.strip())} is unknown. {advice} pass {option}."


def header_of(path: str) -> str:
    """A list of single values has one column. Items with parts are numbered, starting at 1."""
    return path.removesuffix(".0").replace(".0", ".1")


def path_of(header: str) -> tuple[str | int, ...]:
    """Return the parts of a header: "Gateway Values.thresholds[1]" has three.

    Letter case does not matter, nor how words and parts are separated.
    """
    parts = (part.strip() for part in re.split(r"[.\[\]]", header.lower()))
    return tuple(
        int(part) if re.fullmatch("[0-9]{1,6}", part) else re.sub(r"[\s_-]+", "_", part)
        for part in parts
        if part
    )

"""Which headers a spreadsheet may have, and where in a request each one leads."""

import re
from typing import Any, Self

from attrs import frozen

from ..catalogue import REQUEST_TYPES
from ..dict_form.keys import leaves
from ..problems import quoted, suggestion

# The type of each value, by its dotted path. 0 stands for any index.
_TYPES = {"use_case": str} | {
    path: leaf for record in REQUEST_TYPES.values() for path, leaf in leaves(record)
}


@frozen
class Column:
    header: str
    path: tuple[str | int, ...]
    type: Any
    is_list: bool
    """Whether one cell holds all items of a list."""

    @classmethod
    def named(cls, header: str) -> Self | None:
        path = _path(header)
        pattern = ".".join("0" if isinstance(part, int) else part for part in path)
        if pattern in _TYPES:
            return cls(header.strip(), path, _TYPES[pattern], is_list=False)
        if f"{pattern}.0" in _TYPES:
            return cls(header.strip(), path, _TYPES[f"{pattern}.0"], is_list=True)
        return None


def unknown_header(header: str) -> str:
    names = [path.removesuffix(".0").replace(".0", ".1") for path in _TYPES]
    meant = suggestion(".".join(map(str, _path(header))), names, otherwise="Rename or remove it.")
    return f"the column {quoted(header.strip())} is unknown. {meant}"


def _path(header: str) -> tuple[str | int, ...]:
    parts = (part.strip() for part in re.split(r"[.\[\]]", header.lower()))
    return tuple(
        int(part) if re.fullmatch("[0-9]{1,6}", part) else re.sub(r"[\s_-]+", "_", part)
        for part in parts
        if part
    )

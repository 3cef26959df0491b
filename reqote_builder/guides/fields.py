"""The names of fields, such as "gateway_values.thresholds[0].upper"."""

import re
from collections.abc import Iterator

INDEX = re.compile(r"\[\d+\]")
_PART_START = re.compile(r"[.\[]")


def lineage(field: str) -> Iterator[str]:
    """Yield a field and each one that it is a part or an item of, outermost first."""
    yield from (field[: match.start()] for match in _PART_START.finditer(field))
    yield field


def step_of(field: str) -> str:
    return next(lineage(field))


def in_guide(field: str) -> str:
    """Return the name that a guide has for a field, with [] for any index."""
    return INDEX.sub("[]", field)


def is_secret(field: str) -> bool:
    """Tell whether a field, or the name of a part, holds a password. That is shown nowhere."""
    return field.rpartition(".")[2] in ("password", "apn")

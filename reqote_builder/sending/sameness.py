"""Saying how a row differs from the request that was sent under its number."""

from collections.abc import Iterator

from ..checking.reading import read_message
from ..composition.request import FILLED_IN
from ..problems import WAIVABLE, InvalidRequest, short_repr

_MOST_CHANGES = 5


def describe_changes(sent: str, planned: bytes) -> str:
    """Return words such as "location was '41373559241', and is now '57685676748'"."""
    try:
        old, new = (read_message(each, waive=WAIVABLE).to_dict() for each in (sent, planned))
    except InvalidRequest:
        return "that one has errors, which `reqote show` explains"
    before, after = dict(_values(old)), dict(_values(new))
    changes = [
        _describe(field, before.get(field), after.get(field))
        for field in before | after
        if before.get(field) != after.get(field)
        and field.partition(".")[0] not in (*FILLED_IN, "contact")
    ]
    more = [f"{len(changes) - _MOST_CHANGES} more differ"] if changes[_MOST_CHANGES:] else []
    return "; ".join(changes[:_MOST_CHANGES] + more) or "that one is written in another way"


def _values(value: object, field: str = "") -> Iterator[tuple[str, object]]:
    if isinstance(value, dict):
        for key, part in value.items():
            yield from _values(part, f"{field}.{key}" if field else key)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _values(item, f"{field}[{index}]")
    else:
        yield field, value


def _describe(field: str, old: object, new: object) -> str:
    if field.endswith("password"):
        return f"{field} differs"
    was, now = ("not given" if each is None else short_repr(str(each)) for each in (old, new))
    return f"{field} was {was}, and is now {now}"

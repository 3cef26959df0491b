"""The keys of the dict form and their types, as the request classes declare them."""

from collections.abc import Iterator
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

import attrs

from ..catalogue import REQUEST_TYPES


def keys_of(record: type) -> dict[str, Any]:
    """Return the keys of a request or part, each with its annotation without "| None"."""
    return {field.name: without_none(field.type) for field in attrs.fields(record)}


def without_none(annotation: Any) -> Any:
    """Return `X` for `X | None`."""
    is_optional = get_origin(annotation) in (Union, UnionType) and NoneType in get_args(annotation)
    return get_args(annotation)[0] if is_optional else annotation


def item_type(annotation: Any) -> Any:
    """Return the annotation of a list's items, or None if it is no list."""
    return get_args(annotation)[0] if get_origin(annotation) is tuple else None


def leaves(annotation: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Yield the dotted path and the type of each single value. 0 stands for any index."""
    if attrs.has(annotation):
        for key, part in keys_of(annotation).items():
            yield from leaves(part, f"{path}.{key}".lstrip("."))
    elif item := item_type(annotation):
        yield from leaves(item, f"{path}.0")
    else:
        yield path, annotation


@cache
def keys_of_others(use_case: str, path: str = "") -> list[str]:
    """Return the keys that only other use cases have, at the top or within the step at `path`.

    One table or model may serve several use cases, and then has None for those.
    """

    def keys_at_path(record: Any) -> set[str]:
        record = keys_of(record).get(path) if path else record
        return set(keys_of(record)) if attrs.has(record) else set()

    all_keys = set[str]().union(*map(keys_at_path, REQUEST_TYPES.values()))
    return sorted(all_keys - keys_at_path(REQUEST_TYPES[use_case]))

"""cattrs, set up to convert shapes and nothing else.

Single values pass through untouched. Its own hooks would turn None into "None" and "false"
into True; the rules that judge a builder's values judge these too.
"""

from collections.abc import Callable, Iterator, Mapping
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin

import attrs
from cattrs import Converter
from cattrs.cols import list_structure_factory
from cattrs.errors import ForbiddenExtraKeysError
from cattrs.gen import make_dict_structure_fn

from ..problems import Rule, suggestion
from ..steps.given import describe


def structure(
    value: object, annotation: Any, path: str
) -> tuple[object, list[tuple[Rule, str, str]]]:
    """Return a step's value in its attrs form, or else the rule, path and text of each problem."""
    try:
        return _converter().structure(value, required(annotation)), []
    except ExceptionGroup as group:
        return None, list(_problems(group, path))


def required(annotation: Any) -> Any:
    """Strip "| None" off an annotation."""
    if isinstance(annotation, UnionType) and NoneType in get_args(annotation):
        return get_args(annotation)[0]
    return annotation


def unknown_key(key: object, known: type) -> str:
    return f"{describe(key)} is no key here. {suggestion(str(key), keys_of(known))}"


def keys_of(record: type) -> dict[str, Any]:
    """Return the keys of a request or part, each with its annotation."""
    return {field.name: field.type for field in attrs.fields(record)}


@cache
def _converter() -> Converter:
    converter = Converter()

    def shaped(annotation: Any) -> Callable[[object, Any], object]:
        inner = required(annotation)
        if attrs.has(inner):
            shape: Any = Mapping
            hook: Any = make_dict_structure_fn(inner, converter, _cattrs_forbid_extra_keys=True)
        else:
            shape, hook = list | tuple, list_structure_factory(inner, converter)
        return lambda value, _: hook(value, inner) if isinstance(value, shape) else value

    converter.register_structure_hook_factory(lambda annotation: not _is_single(annotation), shaped)
    converter.register_structure_hook_func(_is_single, lambda value, _: value)
    for built_in in (str, int, Enum):  # their own hooks rank above the one for all single values
        converter.register_structure_hook(built_in, lambda value, _: value)
    return converter


def _is_single(annotation: Any) -> bool:
    inner = required(annotation)
    return not attrs.has(inner) and get_origin(inner) is not tuple


def _problems(group: ExceptionGroup[Exception], path: str) -> Iterator[tuple[Rule, str, str]]:
    # A mistyped key is not missing as well.
    mistyped = any(isinstance(error, ForbiddenExtraKeysError) for error in group.exceptions)
    for error in group.exceptions:
        # cattrs notes the attribute or the index at which each error arose.
        note: Any = getattr(error, "__notes__", [None])[-1]
        if isinstance(error, ForbiddenExtraKeysError):
            for key in sorted(error.extra_fields, key=str):
                yield Rule.UNKNOWN_KEY, f"{path}.{key}", unknown_key(key, error.cl)
        elif isinstance(error, ExceptionGroup):
            step = f".{note.name}" if hasattr(note, "name") else f"[{note.index}]"
            yield from _problems(error, path + step)
        elif not mistyped:
            yield Rule.MISSING, f"{path}.{note.name}", "is missing. Add this key."

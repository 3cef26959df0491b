"""From the dict form to a message.

cattrs converts shapes and nothing else. Its own hooks would turn None into "None" and "false"
into True, so single values pass through, and the builder's rules judge them.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from enum import Enum
from functools import cache
from typing import Any

import attrs
from cattrs import Converter
from cattrs.cols import list_structure_factory
from cattrs.errors import ForbiddenExtraKeysError
from cattrs.gen import make_dict_structure_fn

from ..catalogue import REQUEST_TYPES
from ..composition.request import Request
from ..message import Message, compose
from ..problems import InvalidRequest, Problem, Rule, closest, invalid_request, suggestion
from ..steps.given import Given, Steps, describe
from ..steps.native import native
from ..steps.values import is_blank
from ..steps.wording import FOR_A_DICT, Wording
from .keys import item_type, keys_of, keys_of_others, without_none
from .products import in_full

_MOST_KEYS, _LONGEST_NAME = 1000, 100

_Hook = Callable[[Any, Any], object]


def from_dict(data: Mapping[str, Any], *, waive: Iterable[str] = ()) -> Message:
    """Build a message from what `Message.to_dict` returns, or from the like written by hand.

    None means that a step was not given. Raises `InvalidRequest` as `build` does; unknown keys
    and wrong types are errors too.
    """
    return message_from(data, waive, FOR_A_DICT)


def message_from(data: object, waive: Iterable[str], wording: Wording) -> Message:
    if not isinstance(data, Mapping):
        text = f"the request has the type {type(data).__name__}. Pass a dict, in JSON an object."
        raise invalid_request(Rule.WRONG_TYPE, text)
    request_type = _request_type(native(data.get("use_case")))
    known = keys_of(request_type)
    values: dict[str, object] = {}
    steps = Steps(values, waive=waive, wording=wording)
    items = _own_items(data, request_type)
    _refuse_too_many(items, "")
    for key, value in items.items():
        if key in known:
            if isinstance(value := in_full(Given(steps, key, value)), dict):
                value = _own_items(value, request_type, key)
            if value is not None:
                values[key] = _structure(value, known[key], steps, key)
        elif key not in ("use_case", "$schema"):  # the latter tells an editor where the schema is
            steps.error(Rule.UNKNOWN_KEY, _name(key), _unknown_key(key, request_type))
            # The key that was meant is not missing as well.
            if meant := closest(_name(key), [each for each in known if each not in data]):
                steps.give_up(meant)
    return compose(request_type, steps)


def _own_items(
    data: Mapping[str, object], request_type: type[Request], step: str = ""
) -> dict[str, object]:
    """Pass over the keys of other use cases, unless they have a value."""
    others = keys_of_others(request_type.use_case, step)
    return {
        key: value for key, value in data.items() if key not in others or _has_value(key, value)
    }


def _has_value(key: str, value: object) -> bool:
    return value is not None and not (key == "note" and is_blank(Given(Steps({}), key, value)))


def _refuse_too_many(keys: Collection[object], field: str) -> None:
    if len(keys) > _MOST_KEYS:
        subject = "has" if field else "the request has"
        text = f"{subject} more than {_MOST_KEYS:,} keys. Pass only those of the JSON form."
        raise InvalidRequest([Problem.error(Rule.UNKNOWN_KEY, field, text)])


def _name(key: object) -> str:
    """A key may be of any type and length, but a problem's field is a short text."""
    return key[:_LONGEST_NAME] if isinstance(key, str) else describe(key)


def _request_type(name: object) -> type[Request]:
    if isinstance(name, str) and name in REQUEST_TYPES:
        return REQUEST_TYPES[name]
    advice = suggestion(name if isinstance(name, str) else "", REQUEST_TYPES)
    if name is None:
        raise InvalidRequest([Problem.error(Rule.MISSING, "use_case", f"is missing. {advice}")])
    text = f"{describe(name)} is unknown. {advice}"
    raise InvalidRequest([Problem.error(Rule.CHOICE, "use_case", text)])


def _structure(value: object, annotation: Any, steps: Steps, step: str) -> object:
    """Give a value its shape. Unknown keys are reported and left out, so the rest is checked."""
    try:
        return _converter(forbids_unknown_keys=True).structure(value, annotation)
    except ExceptionGroup as group:
        _report_unknown_keys(group, steps, step)
    return _converter(forbids_unknown_keys=False).structure(value, annotation)


def _report_unknown_keys(group: ExceptionGroup[Exception], steps: Steps, field: str) -> None:
    for error in group.exceptions:
        if isinstance(error, ForbiddenExtraKeysError):
            _refuse_too_many(error.extra_fields, field)
            for key in sorted(error.extra_fields):
                steps.error(Rule.UNKNOWN_KEY, f"{field}.{key}", _unknown_key(key, error.cl))
            steps.note_mistyped_key(field)
        elif isinstance(error, ExceptionGroup):
            # cattrs notes the attribute or the index at which each error arose.
            note: Any = error.__notes__[-1]
            inner = f".{note.name}" if hasattr(note, "name") else f"[{note.index}]"
            _report_unknown_keys(error, steps, field + inner)


def _unknown_key(key: object, record: type) -> str:
    return f"{describe(key)} is no key here. {suggestion(_name(key), keys_of(record))}"


@cache
def _converter(*, forbids_unknown_keys: bool) -> Converter:
    """A value of the wrong shape passes through as it is, and the rules report it."""
    converter = Converter()

    def hook_for_object(record: Any) -> _Hook:
        hook = make_dict_structure_fn(
            record, converter, _cattrs_forbid_extra_keys=forbids_unknown_keys
        )
        # cattrs would give up at a missing part. As None it reaches the rules, which report it
        # along with whatever else is wrong.
        absent = {each.name: None for each in attrs.fields(record) if each.default is attrs.NOTHING}

        def structure(value: object, _: object) -> object:
            parts = native(value)
            if not isinstance(parts, dict):
                return value
            # An older cattrs raises a TypeError for a key that is no text.
            return hook(absent | {_name(key): part for key, part in parts.items()}, record)

        return structure

    def hook_for_list(annotation: Any) -> _Hook:
        hook: Any = list_structure_factory(annotation, converter)
        return lambda value, _: (
            hook(items, annotation) if isinstance(items := native(value), list) else value
        )

    def hook_for(annotation: Any) -> _Hook:
        inner = without_none(annotation)
        return hook_for_object(inner) if attrs.has(inner) else hook_for_list(inner)

    converter.register_structure_hook_factory(lambda each: not _is_single(each), hook_for)
    converter.register_structure_hook_func(_is_single, lambda value, _: value)
    for built_in in (str, int, Enum):  # their own hooks rank above the one for all single values
        converter.register_structure_hook(built_in, lambda value, _: value)
    return converter


def _is_single(annotation: Any) -> bool:
    inner = without_none(annotation)
    return not (attrs.has(inner) or item_type(inner))

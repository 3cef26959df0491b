"""The JSON Schema of the dict form, derived from the request classes and their builders."""

import inspect
from datetime import date
from enum import StrEnum
from typing import Any

import attrs

from ..catalogue import BUILDERS
from ..composition.request import FILLED_IN, Request
from ..market.identifiers import Id
from ..steps.numbers import Number
from ..steps.products import ProductLike
from .keys import item_type, keys_of
from .words import DESCRIPTIONS, GERMAN

Schema = dict[str, Any]

# A request always has these, but they need not be given.
_DERIVED = (*FILLED_IN, "sector", "purpose")
_JSON_TYPES: dict[Any, list[str]] = {
    str: ["string"],
    bool: ["boolean"],
    int: ["integer", "string"],
    Id: ["string", "integer"],
    ProductLike: ["string", "integer"],
    Number: ["number", "string"],
}


def json_schema() -> Schema:
    """Return the JSON Schema (2020-12) of what `from_dict` takes.

    It describes keys and shapes. Only `from_dict` checks the market's rules.
    """
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "REQOTE request",
        "description": "A request for a quote in the German energy market.",
        "type": "object",
        # Nothing is referenced, so that the schema can be embedded in OpenAPI as it is.
        "oneOf": [schema_of(request_type) for request_type in BUILDERS],
    }


def schema_of(request_type: type[Request]) -> Schema:
    schema = _object(request_type, BUILDERS[request_type])
    use_case = _words("use_case") | {"const": request_type.use_case}
    return schema | {
        "title": request_type.use_case,
        "properties": {"use_case": use_case, **schema["properties"]},
        "required": ["use_case", *schema["required"]],
    }


def _object(record: type, builder: type | None = None) -> Schema:
    without_default = (
        field.name for field in attrs.fields(record) if field.default is attrs.NOTHING
    )
    needed = [key for key in without_default if key not in _DERIVED]
    properties = {
        key: _words(key, builder) | _value(annotation, key not in needed)
        for key, annotation in keys_of(record).items()
    }
    return {
        "type": "object",
        "properties": properties,
        "required": needed,
        "additionalProperties": False,
    }


def _words(key: str, builder: type | None = None) -> Schema:
    step = getattr(builder, key, None)
    description = (step and inspect.getdoc(step)) or DESCRIPTIONS.get(key, key)
    return {"title": GERMAN.get(key, key), "description": description}


def _value(annotation: Any, may_be_null: bool = False) -> Schema:
    schema: Schema = {}
    if attrs.has(annotation):
        schema, types = _object(annotation), ["object"]
    elif item := item_type(annotation):
        # A single number of months may stand in place of the list.
        schema, types = (
            {"items": _value(item)},
            ["array", *(_JSON_TYPES[int] if item is int else [])],
        )
    elif annotation in _JSON_TYPES:
        types = _JSON_TYPES[annotation]
    elif issubclass(annotation, date):
        schema, types = {"examples": ["2027-02-01", "2027-02-01T00:00+01:00"]}, ["string"]
    else:
        schema, types = _choice(annotation), ["string"]
    types = [*types, "null"] if may_be_null else list(types)
    return schema | {"type": types if len(types) > 1 else types[0]}


def _choice(options: type[StrEnum]) -> Schema:
    """Editors offer the codes. The pattern also takes names, any letter case, and blanks."""
    words = dict.fromkeys(
        word.lower() for option in options for word in (option.value, option.name)
    )
    spellings = ("".join(f"[{c}{c.upper()}]" if c.isalpha() else c for c in word) for word in words)
    pattern = rf"^\s*({'|'.join(spellings)})\s*$"
    return {"anyOf": [{"enum": [option.value for option in options]}, {"pattern": pattern}]}

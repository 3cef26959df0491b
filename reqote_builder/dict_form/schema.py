"""The JSON Schema of the dict form, derived from the request classes and their builders."""

import inspect
from datetime import date
from enum import StrEnum
from typing import Any

import attrs

from ..catalogue import BUILDERS
from ..composition.request import FILLED_IN, Request
from ..market.identifiers import Id
from ..market.products import Product, name_in_text
from ..steps.numbers import Number
from ..steps.products import ProductLike
from .keys import item_type, keys_of, keys_of_others
from .products import FLAG_STEP, OPTIONAL_PRODUCTS, products_for
from .words import DESCRIPTIONS, GERMAN

Schema = dict[str, Any]

# A request always has these, but they need not be given.
_DERIVED = (*FILLED_IN, "sector", "purpose", *OPTIONAL_PRODUCTS)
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
    schema = _object(request_type, request_type)
    use_case = _words("use_case") | {"const": request_type.use_case}
    return schema | {
        "title": request_type.use_case,
        "properties": {"use_case": use_case, **schema["properties"]},
        # As a property, a generator of models would make a field of it, under another name.
        "patternProperties": {r"^\$schema$": {"type": "string"}} | schema["patternProperties"],
        "required": ["use_case", *schema["required"]],
    }


def _object(record: type, request_type: type[Request], path: str = "") -> Schema:
    """`path` is where the record stands in the request, with 0 for any index."""
    builder = None if path else BUILDERS[request_type]
    properties, needed = {}, []
    for key, annotation in keys_of(record).items():
        its_path = f"{path}.{key}".lstrip(".")
        value = _value(annotation, request_type, its_path)
        if attrs.fields_dict(record)[key].default is attrs.NOTHING and its_path not in _DERIVED:
            needed.append(key)
        else:
            value = _or_type(value, "null")
        properties[key] = _words(key, builder) | value
    # As a pattern, the keys of other use cases are admitted, but no editor offers them.
    others = "|".join(keys_of_others(request_type.use_case, path))
    return {
        "type": "object",
        "properties": properties,
        **({"patternProperties": {f"^({others})$": {"type": "null"}}} if others else {}),
        "required": needed,
        "additionalProperties": False,
    }


def _words(key: str, builder: type | None = None) -> Schema:
    step = getattr(builder, key, None)
    description = (step and inspect.getdoc(step)) or DESCRIPTIONS.get(key, key)
    return {"title": GERMAN.get(key, key), "description": description}


def _value(annotation: Any, request_type: type[Request], path: str) -> Schema:
    if attrs.has(annotation):
        schema = _object(annotation, request_type, path)
        return _or_type(schema, "boolean") if path == FLAG_STEP else schema
    if item := item_type(annotation):
        schema = {"items": _value(item, request_type, f"{path}.0"), "type": "array"}
        # A single number of months may stand in place of the list.
        return _or_type(schema, *_JSON_TYPES[int]) if item is int else schema
    if annotation in _JSON_TYPES:
        first, *others = _JSON_TYPES[annotation]
        return _or_type(_names(products_for(request_type, path)) | {"type": first}, *others)
    if issubclass(annotation, date):
        return {"examples": ["2027-02-01", "2027-02-01T00:00+01:00"], "type": "string"}
    return _choice(annotation) | {"type": "string"}


def _or_type(schema: Schema, *more: str) -> Schema:
    types = [schema["type"]] if isinstance(schema["type"], str) else schema["type"]
    return schema | {"type": [*types, *more]} if more else schema


def _names(products: list[Product]) -> Schema:
    """Editors offer the names. The second choice admits any code, and any other spelling."""
    names = list(filter(None, map(name_in_text, products)))
    return {"anyOf": [{"enum": names}, {"type": ["string", "integer", "null"]}]} if names else {}


def _choice(options: type[StrEnum]) -> Schema:
    """Editors offer the codes. The pattern also takes names, any letter case, and blanks."""
    words = dict.fromkeys(
        word.lower() for option in options for word in (option.value, option.name)
    )
    spellings = ("".join(f"[{c}{c.upper()}]" if c.isalpha() else c for c in word) for word in words)
    pattern = rf"^\s*({'|'.join(spellings)})\s*$"
    return {"anyOf": [{"enum": [option.value for option in options]}, {"pattern": pattern}]}

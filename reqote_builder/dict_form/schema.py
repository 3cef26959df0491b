"""The JSON Schema of the dict form, derived from the request classes and their builders."""

import inspect
from datetime import date
from enum import StrEnum
from typing import Any

import attrs

from ..building.request import FILLED_IN, Request
from ..catalogue import BUILDERS
from ..market.identifiers import Id
from ..steps.numbers import Number
from ..steps.products import ProductLike
from .keys import item_type, keys_of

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
# A step is described by the docstring of its method. These keys have no method.
_DESCRIPTIONS = {
    "use_case": "The kind of request.",
    "role": "Your market role: NB for a grid operator, LF for a supplier.",
    "version": "The version of the guide (MIG).",
    "name": "The name of a person or a department.",
    "email": "One e-mail address.",
    "phone": "One phone number with its country or area code.",
    "other_phone": "A second phone number.",
    "mobile": "A mobile phone number.",
    "fax": "A fax number.",
    "product": "A code from the product list, with 13 digits.",
    "definition": "The code of the Schaltzeitdefinition or Leistungskurvendefinition.",
    "endpoint": "Where the gateway connects to, and the certificate that it will find there.",
    "uri": "The target address. From MIG 1.3b an IPv4 address with a port.",
    "ipv6_uri": "The target address over IPv6. Required from MIG 1.3b, impossible before.",
    "issuer": "The issuer of the certificate.",
    "subject": "The subject of the certificate.",
    "self_service": "Whether you need to change the gateway's configuration yourself later.",
    "thresholds": "When the gateway sends values, for a product that needs thresholds.",
    "position": "The code of the quantity to watch, from chapter 4.7 of the product list.",
    "upper": "Values are sent when the quantity rises above this, in the position's unit.",
    "lower": "Values are sent when the quantity falls below this, in the position's unit.",
    "transaction": "The number of the transaction (Vorgangsnummer).",
    "grid_operator": "The market partner ID of the grid operator at which the new MSB registered.",
    "document": "The document number of the IFTSTA that confirmed the old configuration.",
    "start": "The first day, such as 2027-02-01.",
    "end": "The day at whose 00:00 the window ends.",
    "url": "Where to find the customer's Vollmacht.",
    "password": "The password for that address.",
    "months": "The spans to cumulate over: 1, 3, 6 or 12 months.",
    "quantity": "What is measured.",
    "granularity": "What one value covers.",
    "delivery": "How often values are sent.",
    "reference": "The ID of the Marktlokation or Tranche.",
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
        "oneOf": [_request(request_type) for request_type in BUILDERS],
    }


def _request(request_type: type[Request]) -> Schema:
    schema = _object(request_type, BUILDERS[request_type])
    use_case = {"description": _DESCRIPTIONS["use_case"], "const": request_type.use_case}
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
        key: {"description": _description(key, builder), **_value(annotation, key not in needed)}
        for key, annotation in keys_of(record).items()
    }
    return {
        "type": "object",
        "properties": properties,
        "required": needed,
        "additionalProperties": False,
    }


def _description(key: str, builder: type | None) -> str:
    step = getattr(builder, key, None)
    return (step and inspect.getdoc(step)) or _DESCRIPTIONS.get(key, key)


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

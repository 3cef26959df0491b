"""Our values as the plain ones that JSON has."""

from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from typing import Any

import attrs

from ..market.times import german


def stored_form(value: Any) -> dict[str, Any]:
    """Return the attributes that differ from their defaults, with times in German time."""
    return _as_dict(value, german, lambda attribute, found: found != attribute.default)


def attributes(value: Any) -> dict[str, Any]:
    """Return all public attributes. Times stay in their zone."""
    return _as_dict(value, lambda moment: moment, lambda attribute, _: attribute.name[0] != "_")


def _as_dict(
    value: Any, in_zone: Callable[[datetime], datetime], is_wanted: Callable[[Any, Any], bool]
) -> dict[str, Any]:
    def plain(value: Any) -> object:
        if attrs.has(type(value)):
            return _as_dict(value, in_zone, is_wanted)
        if isinstance(value, tuple):
            return [plain(item) for item in value]
        if isinstance(value, date):
            return (in_zone(value) if isinstance(value, datetime) else value).isoformat()
        if isinstance(value, Decimal):
            return f"{value:f}"
        return value.value if isinstance(value, Enum) else value

    # Attributes without a default come first, which is the order that stored JSON has.
    fields = sorted(attrs.fields(type(value)), key=lambda each: each.default is not attrs.NOTHING)
    pairs = ((field, getattr(value, field.name)) for field in fields)
    return {field.name: plain(found) for field, found in pairs if is_wanted(field, found)}

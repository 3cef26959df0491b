"""What one request holds, key by key, in words for a person who knows no EDIFACT."""

from collections.abc import Container, Iterable, Iterator
from datetime import date, datetime
from functools import cache
from typing import Any, NamedTuple

import attrs

from ...catalogue import REQUEST_TYPES
from ...composition.explanation import limits_in_words
from ...composition.json_values import stored_form
from ...composition.request import Request
from ...guides.fields import is_secret
from ...market import times
from ...market.products import Product, chapters, name_in_text, products_by_code
from ...problems import all_of
from ...use_cases.gateway import Threshold

TIME = "time"
"""The scale of days and times."""

_ASKS_FOR = "asks for"


class Key(NamedTuple):
    step: str
    part: str = ""


class Value(NamedTuple):
    text: str
    products: tuple[Product, ...] = ()
    """Those that the text names."""
    measures: tuple[tuple[str, Any], ...] = ()
    """For a time or a threshold: each scale on which it has a place, and that place."""


Facts = Iterator[tuple[Key, Value | None]]
"""None means that the request could have the key, but has not."""


@cache
def steps_of(use_case: str) -> list[str]:
    """Return the steps in the order in which they are shown, with the positions last."""
    names = list(attrs.fields_dict(REQUEST_TYPES[use_case]))
    positions = [name for name in names if name in _positions()]
    others = [name for name in names if name not in positions]
    return [*others, _ASKS_FOR, *positions] if positions else others


def keys_and_values(request: Request, filled_in: Container[str], today: date) -> Facts:
    """`filled_in` has the steps that got a default, such as a random number. That is no wish."""
    steps = steps_of(request.use_case)
    asked = [step for step in steps if step in _positions() and getattr(request, step)]
    for step in steps:
        if step == _ASKS_FOR:
            yield Key(step), Value(all_of(asked))
        elif step in filled_in:
            yield Key(step), None
        elif step in asked or step not in _positions():
            yield from _facts(Key(step), getattr(request, step), today)


@cache
def _positions() -> set[str | None]:
    """The steps that order one product each. A 35005 has all its products in one step."""
    return {each.step for each in chapters().values()} - {"products"}


def _facts(key: Key, value: Any, today: date) -> Facts:
    if value is None or value == ():
        yield key, None
    elif attrs.has(type(value)):
        for name in attrs.fields_dict(type(value)):
            part = f"{key.part}.{name}" if key.part else name
            yield from _facts(Key(key.step, part), getattr(value, name), today)
    elif key.part == "thresholds":
        # Under "thresholds", a row that lacks a phase stands out. Under "limits", 2530 V does.
        yield key, _products(str(each.position) for each in value)
        yield from ((Key(key.step, "limits"), _limits(each)) for each in value)
    else:
        yield key, _value(key, value, today)


def _value(key: Key, value: Any, today: date) -> Value:
    if is_secret(key.part):
        return Value("(given, but not shown)")
    if key.step == "products":
        return _products(value)
    if key.part == "product" or key.step == "backend_values":
        return _products([value])
    if isinstance(value, date):
        return _time(value if isinstance(value, datetime) else times.day_start(value), today)
    if isinstance(value, bool):
        return Value("yes" if value else "no")
    if isinstance(value, tuple):
        return Value(", ".join(str(stored_form(e) if attrs.has(type(e)) else e) for e in value))
    return Value(str(value))


def _time(moment: datetime, today: date) -> Value:
    day = times.german_day(moment)
    days = (day - today).days
    distance = f"in {days:,} days" if days > 0 else f"{-days:,} days ago"
    distance = {-1: "yesterday", 0: "today", 1: "tomorrow"}.get(days, distance)
    return Value(f"{day:%A} {times.in_short(moment)}, {distance}", measures=((TIME, moment),))


def _products(codes: Iterable[str]) -> Value:
    """The order in which a row lists them makes no difference."""
    codes, listed = sorted(codes, key=_name), products_by_code()
    known = tuple(listed[code] for code in codes if code in listed)
    return Value(all_of(map(_name, codes)), known)


def _name(code: str) -> str:
    product = products_by_code().get(code)
    return product_name(product) if product else f"{code} (unknown)"


def product_name(product: Product) -> str:
    """The only product of a step has no name of ours, so it goes by the German one."""
    return name_in_text(product) or product.name


def _limits(threshold: Threshold) -> Value:
    code = str(threshold.position)
    upper, lower = threshold.upper, threshold.lower
    measures = (f"{code} upper", upper), (f"{code} lower", lower)
    return Value(f"{_name(code)} {limits_in_words(code, upper, lower)}", measures=measures)

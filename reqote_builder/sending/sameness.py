"""When two requests are the same, and the words for how they differ.

Two requests are the same if they ask for the same. That is judged by their *form*: the values of
their steps, without the references, the time, the edition and our own contact. The order within a
list does not count either, nor do a limit's trailing zeros.

Tracking has a stricter key, `terms_of`, which digests the segments as they stand. It must also
serve quotes and faulty files, which have no steps. And it cannot change, since the default
references of an order rest on it: a script would order again after an upgrade. Here it is only a
short cut. Equal segments are always the same, so most files of a record need not be read as steps.
"""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Any

import attrs

from ..answers.terms import digest_of, shortest_number
from ..checking.reading import read_message
from ..composition.request import FILLED_IN, Request
from ..guides.fields import is_secret
from ..market.times import german
from ..problems import WAIVABLE, InvalidRequest, all_of, short_repr

_Value = str | tuple[str, ...]
"""A single value as text, or the sorted items of a list."""
_Form = dict[str, _Value]
"""By field, such as "customer.name"."""

_NO_PART_OF_THE_WISH = (*FILLED_IN, "contact")
_MOST_CHANGES = 5


def digest_form(request: Request) -> bytes:
    """Return what is equal for two requests if they are the same, and for no others."""
    return digest_of(_form_of(request))


def read_digest(message: str) -> bytes | None:
    """Do that for the text of a message. Return None if it has errors."""
    form = _read_form(message)
    return digest_of(form) if form else None


def describe_changes(old_message: str, new_message: str) -> str:
    """Return words such as "location was '41373559241', and is now '57685676748'"."""
    old, new = _read_form(old_message), _read_form(new_message)
    if not (old and new):
        return "that one has errors, which `reqote show` explains"
    fields = [field for field in old | new if old.get(field) != new.get(field)]
    changes = [_change(field, old.get(field), new.get(field)) for field in fields[:_MOST_CHANGES]]
    if more := fields[_MOST_CHANGES:]:
        changes.append(f"{len(more)} more differ")
    return "; ".join(changes)


def _read_form(message: str) -> _Form | None:
    try:
        return _form_of(read_message(message, waive=WAIVABLE).request)
    except InvalidRequest:
        return None


def _form_of(request: Request) -> _Form:
    form: _Form = {"use_case": request.use_case}
    for step in attrs.fields_dict(type(request)):
        value = getattr(request, step)
        if value is not None and step not in _NO_PART_OF_THE_WISH:
            # From MIG 1.3b a message does not tell a Tranche from a Marktlokation.
            form.update(_values("location" if step == "tranche" else step, value))
    return form


def _values(field: str, value: Any) -> Iterator[tuple[str, _Value]]:
    if isinstance(value, str):
        yield field, str(value)
    elif isinstance(value, tuple):
        if value:
            yield field, tuple(sorted(map(_item, value)))
    elif isinstance(value, datetime):
        yield field, german(value).isoformat()
    elif isinstance(value, Decimal):
        yield field, shortest_number(f"{value:f}")
    elif attrs.has(type(value)):
        for part in attrs.fields(type(value)):
            yield from _values(f"{field}.{part.name}", getattr(value, part.name))
    elif value is not None:
        yield field, str(value)


def _item(item: object) -> str:
    """An item stays in one piece, so that sorting cannot part a threshold from its limits."""
    return ", ".join(f"{part[1:]} {value}".lstrip() for part, value in _values("", item))


def _change(field: str, old: _Value | None, new: _Value | None) -> str:
    if is_secret(field):
        return f"{field} differs"
    if isinstance(old, tuple) or isinstance(new, tuple):
        before, after = Counter(old), Counter(new)
        sides = {"lost": before - after, "gained": after - before}
        said = (f"{verb} {_listed(items)}" for verb, items in sides.items() if items)
        return f"{field} has {', and '.join(said)}"
    was, now = ("not given" if each is None else short_repr(each) for each in (old, new))
    return f"{field} was {was}, and is now {now}"


def _listed(items: Counter[str]) -> str:
    named = [repr(item) for item in items]
    if more := named[_MOST_CHANGES:]:
        return f"{', '.join(named[:_MOST_CHANGES])} and {len(more)} more"
    return all_of(named)

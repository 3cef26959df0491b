"""Checking given identifiers."""

import re
from collections.abc import Iterator, Sequence
from string import ascii_lowercase, ascii_uppercase

from ..edifact.charset import name_of
from ..market.identifiers import Kind, kind_of
from ..problems import Rule, either, quoted
from .review import Item, Review
from .values import BLANKS, string

_TIDY = str.maketrans(ascii_lowercase, ascii_uppercase, BLANKS)


def identifier(steps: Review, kind: Kind, field: str, value: object = None) -> str:
    """Return an ID, or "" if it does not have the form of its kind."""
    value = steps.given.get(field, value)
    if type(value) is not str or not kind.pattern.fullmatch(value):
        value = _tidied(steps, field, value)
        if not kind.pattern.fullmatch(value):
            _report_misfit(steps, field, value, [kind])
            return ""
    if kind.check_digit and (digit := kind.check_digit(value)) != value[-1]:
        _report_check_digit(steps, field, value, kind, digit)
    return value


def checked_location(steps: Review, *kinds: Kind) -> tuple[str, Kind | None]:
    """Return the location's ID and which of the kinds it is, or "" and None."""
    value = steps.given.get("location")
    if type(value) is not str or not (kind := kind_of(value)):
        value = _tidied(steps, "location", value)
        kind = kind_of(value)
    if not kind or kind not in kinds:
        _report_misfit(steps, "location", value, kinds)
        return "", None
    if kind.check_digit and (digit := kind.check_digit(value)) != value[-1]:
        _report_check_digit(steps, "location", value, kind, digit)
    return value, kind


def identifiers(steps: Review, kind: Kind, items: Sequence[Item]) -> tuple[str, ...]:
    ids = tuple(identifier(steps, kind, *item) for item in items)
    for field, id in repeats(items, ids):
        steps.warn(Rule.REPEATED_ID, field, f"{id!r} is listed twice. Was another ID meant?")
    return ids


def repeats(items: Sequence[Item], ids: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Yield the field and the ID of each item whose ID an earlier item has."""
    seen: set[str] = set()
    for (field, _), id in zip(items, ids, strict=True):
        if id and id in seen:
            yield field, id
        seen.add(id)


def _tidied(steps: Review, field: str, value: object) -> str:
    written = string(steps, field, value)
    return str(value) if written and steps.exact else written.translate(_TIDY)


def _report_check_digit(steps: Review, field: str, id: str, kind: Kind, digit: str) -> None:
    steps.error(
        Rule.CHECK_DIGIT,
        field,
        f"{id} has the form of a {kind}, but its check digit would be {digit}"
        f"{steps.edition.cite(kind.condition)}. Look for a typo, or waive 'check-digit' for a "
        "test ID.",
    )


def _report_misfit(steps: Review, field: str, text: str, kinds: Sequence[Kind]) -> None:
    expected = either(f"a {k} ({k.form}){steps.edition.cite(k.condition)}" for k in kinds)
    if found := kind_of(text):
        steps.error(Rule.WRONG_KIND, field, f"{text} looks like a {found}. Pass {expected}.")
        return
    if odd := re.search("[^A-Z0-9]", text):
        looks = f"contains {name_of(odd[0])}"
    else:
        looks = f"has {len(text)} {'digits' if text.isdigit() else 'letters and digits'}"
    steps.error(Rule.IDENTIFIER, field, f"{quoted(text)} {looks}. Pass {expected}.")

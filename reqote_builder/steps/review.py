"""Collecting every problem of a request in one pass.

A value that fails leaves a stand-in, and later errors about the same field or its
parts are dropped. So the rules run to the end, and one mistake gives one problem.

Each check takes the review and a field. It looks up the value of a step itself; that of a
part or an item is passed to it, with None for a part that is absent.
"""

from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from types import SimpleNamespace
from typing import TypeVar, cast

from attrs import frozen

from ..guides.editions import EDITIONS, Edition
from ..guides.fields import in_guide, lineage, step_of
from ..guides.guide import FieldDefinition
from ..problems import WAIVABLE, Problem, Rule, either, quoted

HUGE = 10**40  # Python refuses to write out a number of thousands of digits

Record = TypeVar("Record")
Item = tuple[str, object]
"""The field and the value of a list's item."""


@frozen
class Repeated:
    """Stands in for the value of a position step that was given twice."""


class Parts(SimpleNamespace):
    """The arguments of a step that has several, unchecked."""


@frozen
class Pile:
    """The items of a step that adds to its value, in a few runs.

    A run is copied only as it doubles, so adding items one by one takes near linear time.
    """

    runs: tuple[tuple[object, ...], ...] = ()

    def plus(self, items: tuple[object, ...]) -> "Pile":
        runs = list(self.runs)
        while runs and len(runs[-1]) < 2 * len(items):
            items = runs.pop() + items
        return Pile((*runs, items)) if items else self


class _Hollow:
    """Stands in for a value with parts, all of them absent."""

    def __getattr__(self, part: str) -> None:
        return None


class Review:
    edition: Edition = EDITIONS[-1]
    exact = False
    """Whether the values come from a file, where nobody will tidy them up."""
    waived: Collection[str] = ()

    def __init__(self, given: Mapping[str, object], waive: object = ()) -> None:
        self.given = given
        """The value of each step."""
        self.problems: list[Problem] = []
        # True for a field that failed, False for one with a part that did.
        self._failed: dict[str, bool] = {}
        if waive != ():
            self.waived = self._read_waivers(waive)

    def error(self, rule: Rule, field: str, text: str) -> None:
        if any(map(self._failed.get, lineage(field))):
            return
        if rule in WAIVABLE and rule in self.waived:
            self.warn(rule, field, text)
        else:
            self.problems.append(Problem.error(rule, field, text))
            self.give_up(field)

    def warn(self, rule: Rule, field: str, text: str) -> None:
        self.problems.append(Problem.warning(rule, field, text))

    def missing(self, field: str, reason: str = "") -> None:
        slot = self.edition.guide.segment_for(in_guide(field))
        reason = reason or (f"The message needs it for {slot.key}." if slot else "")
        step = step_of(field)
        fix = f"Add {step}(...)." if step == field else f"Pass it to {step}()."
        fix = "Add it." if self.exact else fix
        self.error(Rule.MISSING, field, " ".join(filter(None, ["is missing.", reason, fix])))

    def wrong_type(self, field: str, value: object, expected: str, *, show: bool = True) -> None:
        """Report that a value is absent, or not what was expected."""
        if value is None and field not in self.given and not field.endswith("]"):
            self.missing(field)
        elif isinstance(value, Repeated):
            text = "was given twice, but a request has this position once. Send two requests."
            self.error(Rule.REPEATED_STEP, field, text)
        else:
            shown, found = self.shown(field, value) if show else "the value", type(value).__name__
            self.error(Rule.WRONG_TYPE, field, f"{shown} has the type {found}. Pass {expected}.")

    def give_up(self, field: str) -> None:
        """Report no more errors about a field."""
        for whole in lineage(field):
            self._failed.setdefault(whole, False)
        self._failed[field] = True

    def ok(self, field: str) -> bool:
        failed = self._failed
        return not failed or not (field in failed or any(map(failed.get, lineage(field))))

    def room(self, field: str) -> FieldDefinition | None:
        return self.edition.guide.fields.get(in_guide(field))

    def shown(self, field: str, value: object = None) -> str:
        room = self.room(field)
        return "the value" if room and room.secret else describe(self.given.get(field, value))

    def record(self, record: type[Record], field: str, value: object = None) -> Record:
        """Return a value with parts. It is never shown, since one may be a password."""
        value = self.given.get(field, value)
        if type(value) is Parts or isinstance(value, record):
            return value  # type: ignore[return-value]  # Parts has the record's attributes
        self.wrong_type(field, value, f"{record.__name__}(...), in JSON an object", show=False)
        return cast(Record, _Hollow())

    def items(self, field: str, value: object = None) -> list[Item]:
        """Return the items of a list, which may be absent."""
        value = self.given.get(field, value)
        if isinstance(value, Pile):
            value = [item for run in value.runs for item in run]
        if not isinstance(value, list | tuple):
            if value is not None or field in self.given:
                self.wrong_type(field, value, "a list")
            return []
        slot = self.edition.guide.segment_for(in_guide(field)) if value else None
        if slot and len(value) > slot.repeats:
            text = f"has {len(value)} items, but {slot.key} may stand {slot.repeats} times."
            self.error(Rule.TOO_MANY, field, f"{text} Spread them over several requests.")
            return []
        return [(f"{field}[{index}]", item) for index, item in enumerate(value)]

    def _read_waivers(self, waive: object) -> Collection[str]:
        rules = list(one_or_many(waive))
        for rule in rules:
            if not (isinstance(rule, str) and rule in WAIVABLE):
                allowed = either(repr(rule.value) for rule in WAIVABLE)
                text = f"{describe(rule)} cannot be waived. Waive only {allowed}."
                self.problems.append(Problem.error(Rule.WAIVE, "waive", text))
        return [rule for rule in rules if isinstance(rule, str)]


def one_or_many(value: object) -> Iterable[object]:
    return value if isinstance(value, Iterable) and not isinstance(value, str | bytes) else [value]


def describe(value: object) -> str:
    if isinstance(value, str):
        return quoted(str.__str__(value))
    if value is None or isinstance(value, float | bool):
        return str(value)
    if isinstance(value, int | Decimal):
        digits = str(Decimal(value)) if isinstance(value, Decimal) or abs(value) < HUGE else ""
        return digits if 0 < len(digits) <= 40 else "the number"
    return "the value"

"""Collecting every problem of a request in one pass.

A value that fails leaves a stand-in, and later errors about the same field or its
parts are dropped. So the rules run to the end, and one mistake gives one problem.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import Decimal

from attrs import define, frozen

from ..editions import EDITIONS, Edition
from ..guides.model import Room
from ..problems import WAIVABLE, Problem, Rule, either, quoted

_ABSENT = object()
_INDEX = re.compile(r"\[\d+\]")
_PART_START = re.compile(r"[.\[]")


@frozen
class Repeated:
    """Stands in for the value of a position step that was given twice."""


class Review:
    def __init__(
        self, steps: Mapping[str, object], *, waive: object = (), exact: bool = False
    ) -> None:
        self.steps = steps
        self.exact = exact
        """Whether the values come from a file, where nobody will tidy them up."""
        self.edition: Edition = EDITIONS[-1]
        self.problems: list[Problem] = []
        self._failed: set[str] = set()
        self._spoiled: set[str] = set()  # the failed fields, and what they are part of
        self._waived = self._read_waivers(waive)
        for step, value in steps.items():
            if isinstance(value, Repeated):
                text = "was given twice, but a request has this position once. Send two requests."
                self.error(Rule.REPEATED_STEP, step, text)

    def __getitem__(self, step: str) -> "Given":
        return Given(self, step, self.steps.get(step, _ABSENT))

    def error(self, rule: Rule, field: str, text: str) -> None:
        if self._failed and not self._failed.isdisjoint(lineage(field)):
            return
        if rule in WAIVABLE and rule in self._waived:
            self.problems.append(Problem.warning(rule, field, text))
        else:
            self.problems.append(Problem.error(rule, field, text))
            self.give_up(field)

    def give_up(self, field: str) -> None:
        """Report no more errors about a field."""
        self._failed.add(field)
        self._spoiled.update(lineage(field))

    def ok(self, field: str) -> bool:
        return not self._failed or (
            field not in self._spoiled and self._failed.isdisjoint(lineage(field))
        )

    def _read_waivers(self, waive: object) -> Collection[object]:
        rules = list(one_or_many(waive))
        for rule in rules:
            if not (isinstance(rule, str) and rule in WAIVABLE):
                allowed = either(repr(rule.value) for rule in WAIVABLE)
                text = f"{describe(rule)} cannot be waived. Waive only {allowed}."
                self.problems.append(Problem.error(Rule.WAIVE, "waive", text))
        return [rule for rule in rules if isinstance(rule, str)]


@define
class Given:
    """What was given for one field, unchecked."""

    review: Review
    field: str
    value: object

    @property
    def present(self) -> bool:
        return self.value is not _ABSENT

    @property
    def ok(self) -> bool:
        return self.review.ok(self.field)

    @property
    def room(self) -> Room | None:
        return self.review.edition.guide.rooms.get(self._guide_field)

    @property
    def secret(self) -> bool:
        return bool(self.room and self.room.value.secret)

    @property
    def shown(self) -> str:
        return "the value" if self.secret else describe(self.value)

    def error(self, rule: Rule, text: str) -> None:
        self.review.error(rule, self.field, text)

    def warn(self, rule: Rule, text: str) -> None:
        self.review.problems.append(Problem.warning(rule, self.field, text))

    def missing(self, reason: str = "") -> None:
        slot = self.review.edition.guide.slot_of(self._guide_field)
        reason = reason or (f"The message needs it for {slot.key}." if slot else "")
        step = step_of(self.field)
        fix = f"Add {step}(...)." if step == self.field else f"Pass it to {step}()."
        fix = "Add it." if self.review.exact else fix
        self.error(Rule.MISSING, " ".join(filter(None, ["is missing.", reason, fix])))

    def wrong_type(self, expected: str, *, show: bool = True) -> None:
        """Report that the value is absent, or not what was expected."""
        if not self.present:
            self.missing()
            return
        shown = self.shown if show else "the value"
        found = type(self.value).__name__
        self.error(Rule.WRONG_TYPE, f"{shown} has the type {found}. Pass {expected}.")

    def expect(self, record: type) -> None:
        """Insist on a value with parts. It is not shown, since one may be a password."""
        if not isinstance(self.value, record):
            self.wrong_type(f"{record.__name__}(...), in JSON an object", show=False)
            self.value = _ABSENT

    def __getitem__(self, part: str) -> "Given":
        value = getattr(self.value, part, None)
        return Given(self.review, f"{self.field}.{part}", _ABSENT if value is None else value)

    def items(self) -> list["Given"]:
        """Return the items of a list, which may be absent."""
        if not isinstance(self.value, list | tuple):
            if self.present:
                self.wrong_type("a list")
            return []
        slot = self.review.edition.guide.slot_of(self._guide_field) if self.value else None
        if slot and len(self.value) > slot.repeats:
            text = f"has {len(self.value)} items, but {slot.key} may stand {slot.repeats} times."
            self.error(Rule.TOO_MANY, f"{text} Spread them over several requests.")
            return []
        return [Given(self.review, f"{self.field}[{n}]", v) for n, v in enumerate(self.value)]

    @property
    def _guide_field(self) -> str:
        return _INDEX.sub("[]", self.field) if "[" in self.field else self.field


def one_or_many(value: object) -> Iterable[object]:
    return value if isinstance(value, Iterable) and not isinstance(value, str | bytes) else [value]


def lineage(field: str) -> Iterator[str]:
    """Yield a field and each one that it is a part or an item of, outermost first."""
    yield from (field[: match.start()] for match in _PART_START.finditer(field))
    yield field


def step_of(field: str) -> str:
    return next(lineage(field))


def describe(value: object) -> str:
    if isinstance(value, str):
        return quoted(str.__str__(value))
    if value is None or isinstance(value, float | bool):
        return str(value)
    if isinstance(value, int | Decimal):
        digits = str(Decimal(value)) if isinstance(value, Decimal) or abs(value) < 1e40 else ""
        return digits if 0 < len(digits) <= 40 else "the number"
    return "the value"

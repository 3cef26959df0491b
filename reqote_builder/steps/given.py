"""The values that steps were given, and the problems that are found in them.

A check that fails reports a problem and returns a placeholder. Later errors about the same field
or its parts are dropped. So the rules run to the end, and one mistake gives one problem.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from types import SimpleNamespace
from typing import TypeVar

from ..guides.editions import EDITIONS, Edition
from ..guides.fields import in_guide, lineage, step_of
from ..guides.guide import FieldDefinition
from ..problems import WAIVABLE, Problem, ProblemList, Rule, either, quoted

HUGE = 10**40  # Python refuses to write out a number of thousands of digits

Checked = TypeVar("Checked")

_ABSENT = object()


class Parts(SimpleNamespace):
    """The arguments of a step that has several, unchecked. None means that one is absent."""


class GivenTwice:
    """Takes the place of the value of a position that was given twice."""


class Steps:
    """The steps of one request while they are checked."""

    def __init__(
        self, values: Mapping[str, object], *, waive: object = (), from_file: bool = False
    ) -> None:
        self.values = values
        self.from_file = from_file
        """Whether the values come from a file, where nobody will tidy them up."""
        self.edition: Edition = EDITIONS[-1]
        self.problems = ProblemList()
        # True for a field that failed, False for one with a part that did.
        self._failed: dict[str, bool] = {}
        self.waived = () if waive == () else self._waivers(waive)

    def __getitem__(self, step: str) -> "Given":
        return Given(self, step, self.values.get(step, _ABSENT))

    def __contains__(self, step: str) -> bool:
        return step in self.values

    def optional(self, step: str, check: Callable[["Given"], Checked]) -> Checked | None:
        """Check a step if it was given."""
        return check(Given(self, step, self.values[step])) if step in self.values else None

    def error(self, rule: Rule, field: str, text: str) -> None:
        if self._has_failed(field):
            return
        if rule in self.waived:
            self.warn(rule, field, text)
        else:
            self.problems.add(Problem.error(rule, field, text))
            self.give_up(field)

    def warn(self, rule: Rule, field: str, text: str) -> None:
        self.problems.add(Problem.warning(rule, field, text))

    def one_of(self, first: str, second: str, reason: str) -> None:
        """Demand exactly one of two steps."""
        if first in self.values and second in self.values:
            self.error(
                Rule.ONE_OF, second, f"was given along with {first}, but {reason}. Drop one."
            )
        elif first not in self.values and second not in self.values:
            text = f"is missing: {reason}. Add {first}(...) or {second}(...)."
            self.error(Rule.MISSING, first, text)

    def give_up(self, field: str) -> None:
        """Report no more errors about a field."""
        for whole in lineage(field):
            self._failed.setdefault(whole, False)
        self._failed[field] = True

    def ok(self, field: str) -> bool:
        """Tell whether there is no error in a field, in its parts or in what it is a part of."""
        return not self._failed or not (field in self._failed or self._has_failed(field))

    def _has_failed(self, field: str) -> bool:
        return any(map(self._failed.get, lineage(field)))

    def _waivers(self, waive: object) -> Collection[str]:
        waived = []
        for rule in one_or_many(waive):
            if isinstance(rule, str) and rule in WAIVABLE:
                waived.append(rule)
            else:
                allowed = either(repr(rule.value) for rule in WAIVABLE)
                text = f"{describe(rule)} cannot be waived. Waive only {allowed}."
                self.problems.add(Problem.error(Rule.WAIVE, "waive", text))
        return waived


class Given:
    """One unchecked value, which knows its field. It is false if nothing was given."""

    __slots__ = ("field", "steps", "value")

    def __init__(self, steps: Steps, field: str, value: object) -> None:
        self.steps = steps
        self.field = field
        self.value = value

    def __bool__(self) -> bool:
        return self.value is not _ABSENT

    def __getitem__(self, part: str) -> "Given":
        value = getattr(self.value, part, None)
        return Given(self.steps, f"{self.field}.{part}", _ABSENT if value is None else value)

    def optional(self, part: str, check: Callable[["Given"], Checked]) -> Checked | None:
        """Check a part if it was given."""
        return None if getattr(self.value, part, None) is None else check(self[part])

    def parts(self, record: type) -> "Given":
        """Make sure that the value has parts. It is never shown, since one may be a password."""
        if type(self.value) is Parts or isinstance(self.value, record):
            return self
        self.wrong_type(f"{record.__name__}(...), in JSON an object", show=False)
        return self.replaced(_ABSENT)

    def items(self) -> list["Given"]:
        """Return the items of a list, which may be absent."""
        if not isinstance(self.value, list | tuple):
            if self:
                self.wrong_type("a list")
            return []
        segment, count = self.steps.edition.guide.segment_for(self.field), len(self.value)
        if segment and count > segment.repeats:
            text = f"has {count} items, but {segment.key} may stand {segment.repeats} times."
            self.error(Rule.TOO_MANY, f"{text} Spread them over several requests.")
            return []
        return [Given(self.steps, f"{self.field}[{n}]", item) for n, item in enumerate(self.value)]

    def replaced(self, value: object) -> "Given":
        return Given(self.steps, self.field, value)

    @property
    def definition(self) -> FieldDefinition | None:
        """What the guide demands of the field; None if it has no place for it."""
        fields = self.steps.edition.guide.fields
        return fields.get(self.field) or fields.get(in_guide(self.field))

    @property
    def ok(self) -> bool:
        return self.steps.ok(self.field)

    @property
    def shown(self) -> str:
        """The value as a problem may show it."""
        return "the value" if self.definition and self.definition.secret else describe(self.value)

    def error(self, rule: Rule, text: str) -> None:
        self.steps.error(rule, self.field, text)

    def warn(self, rule: Rule, text: str) -> None:
        self.steps.warn(rule, self.field, text)

    def missing(self, reason: str = "") -> None:
        segment, step = self.steps.edition.guide.segment_for(self.field), step_of(self.field)
        reason = reason or (f"The message needs it for {segment.key}." if segment else "")
        advice = f"Add {step}(...)." if step == self.field else f"Pass it to {step}()."
        advice = "Add it." if self.steps.from_file else advice
        self.error(Rule.MISSING, " ".join(filter(None, ["is missing.", reason, advice])))

    def wrong_type(self, expected: str, *, show: bool = True) -> None:
        """Report that the value is absent, or not what was expected."""
        if not self:
            self.missing()
        elif isinstance(self.value, GivenTwice):
            text = "was given twice, but a request has this position once. Send two requests."
            self.error(Rule.REPEATED_STEP, text)
        else:
            shown, found = self.shown if show else "the value", type(self.value).__name__
            self.error(Rule.WRONG_TYPE, f"{shown} has the type {found}. Pass {expected}.")


def no_place(given: Given) -> None:
    given.error(Rule.EDITION, f"has no place in {given.steps.edition}. Leave it out.")


def one_or_many(value: object) -> Iterable[object]:
    is_text = isinstance(value, str | bytes | bytearray | memoryview)
    return value if isinstance(value, Iterable) and not is_text else [value]


def describe(value: object) -> str:
    if isinstance(value, str):
        return quoted(str.__str__(value))
    if value is None or isinstance(value, float | bool):
        return str(value)
    if isinstance(value, int | Decimal):
        digits = str(Decimal(value)) if isinstance(value, Decimal) or abs(value) < HUGE else ""
        return digits if 0 < len(digits) <= 40 else "the number"
    return "the value"

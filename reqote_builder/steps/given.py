"""The values that steps were given, and the problems that are found in them.

A check that fails reports a problem and returns a stand-in, such as "". Later errors about the same
field or its parts are dropped. So the rules run to the end, and one mistake gives one problem.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from types import SimpleNamespace
from typing import Any, TypeVar

from ..guides.editions import EDITIONS, Edition
from ..guides.fields import in_guide, is_secret, lineage, step_of
from ..guides.guide import FieldDefinition
from ..problems import WAIVABLE, Problem, ProblemList, Rule, either, short_repr
from .native import Unreadable, empty_name, native
from .wording import FOR_A_BUILDER, Wording

# Python refuses to write out a number of thousands of digits. The longest that we need is the
# serial number of a certificate, whose 160 bits make 49 digits.
HUGE = 10**100

Checked = TypeVar("Checked")

_ABSENT = object()
_CLASS_OF_PART = {"endpoint": "Endpoint", "thresholds[]": "Threshold"}


class Parts(SimpleNamespace):
    """The arguments of a step that has several, unchecked. None means that one is absent."""

    def __repr__(self) -> str:
        parts = {name: value for name, value in vars(self).items() if value is not None}
        return f"({shown_by_name(parts)})"


_NATIVE_TYPES = {str, int, bool, date, datetime, tuple, Parts, object}  # the usual ones, for speed


class GivenTwice:
    """Takes the place of the value of a position that was given twice."""

    def __repr__(self) -> str:
        return "<given twice>"


class Steps:
    """The steps of one request while they are checked."""

    use_case = ""
    """It decides which product a name stands for, if an ESA and an NB each have one."""
    inherited: Collection[str] = ()
    """The steps that `revise` took from a message of an older edition."""
    named_codes: Collection[str] | None = None
    """The listed products that the steps name. They are looked up once, if advice needs them."""
    doubts: dict[str, Problem] | None = None
    """By field, the warnings that wait for `add_doubts`."""

    def __init__(
        self, values: Mapping[str, object], *, waive: object = (), wording: Wording = FOR_A_BUILDER
    ) -> None:
        self.values = values
        self.wording = wording
        self.from_file = wording.source == "file"
        """Whether the values come from a file, where nobody will tidy them up."""
        self.edition: Edition = EDITIONS[-1]
        """A request or an order settles its own. No rule for other arguments depends on it."""
        self.problems = ProblemList()
        self.products: dict[str, str] = {}
        """The code in each field that names a product, as far as they are checked."""
        self._failed: set[str] = set()
        """The fields that have an error of their own."""
        self._partly_failed: set[str] = set()
        """Those, and each field that one of them is a part or an item of."""
        self._with_mistyped_key: set[str] = set()
        self.waived = () if type(waive) is tuple and not waive else self._waivers(waive)

    def __getitem__(self, step: str) -> "Given":
        return Given(self, step, self.values.get(step, _ABSENT))

    def __contains__(self, step: str) -> bool:
        return step in self.values

    def optional(self, step: str, check: Callable[["Given"], Checked]) -> Checked | None:
        """Check a step if it was given."""
        return check(Given(self, step, self.values[step])) if step in self.values else None

    def error(self, rule: Rule, field: str, text: str, *, says_how_to_drop: bool = False) -> None:
        if self._has_failed(field):
            return
        if rule is Rule.MISSING and not self._with_mistyped_key.isdisjoint(lineage(field)):
            self.give_up(field)
            return
        if rule in self.waived:
            self.warn(rule, field, text)
            return
        if (step := step_of(field)) in self.inherited and not says_how_to_drop:
            text += f" The step is from an older edition, and without({step!r}) takes it back."
        self.problems.add(Problem.error(rule, field, text))
        self.give_up(field)

    def warn(self, rule: Rule, field: str, text: str) -> None:
        self.problems.add(Problem.warning(rule, field, text))

    def doubt(self, rule: Rule, field: str, text: str) -> None:
        """Warn of a value that was hardly meant, unless some rule has more to say about it."""
        self.doubts = self.doubts or {}
        self.doubts.setdefault(field, Problem.warning(rule, field, text))

    def add_doubts(self) -> None:
        """Call this after the last rule."""
        if self.doubts:
            told = {problem.field for problem in self.problems}
            untold = (each for field, each in self.doubts.items() if field not in told)
            self.problems.add(*(each for each in untold if self.ok(each.field)))

    def missing(self, field: str, reason: str) -> None:
        advice = "Add it." if self.from_file else self.advice_to_add(field)
        self.error(Rule.MISSING, field, " ".join(filter(None, ["is missing.", reason, advice])))

    def one_of(self, first: str, second: str, reason: str) -> None:
        """Demand exactly one of two steps."""
        if first in self.values and second in self.values:
            advice = self.wording.drop_one.format(first, second)
            text = f"was given along with {first}, but {reason}. {advice}"
            self.error(Rule.ONE_OF, second, text, says_how_to_drop=True)
        elif first not in self.values and second not in self.values:
            text = f"is missing: {reason}. {self.advice_to_add(first, second)}"
            self.error(Rule.MISSING, first, text)

    def no_position(self, *possible: str, field: str = "") -> None:
        """Demand one of the steps that order a product."""
        text = "is missing: the request needs at least one position (LIN)."
        self.error(Rule.MISSING, field or possible[0], f"{text} {self.advice_to_add(*possible)}")

    def advice_to_add(self, *fields: str) -> str:
        """Say how to add a part, or one of several steps."""
        if (step := step_of(fields[0])) != fields[0]:
            whole = in_guide(fields[0]).rpartition(".")[0].removeprefix(f"{step}.")
            return self.wording.add_part.format(holder=_CLASS_OF_PART.get(whole, step))
        return self.wording.add.format(either(map(self.wording.step.format, fields)))

    def advice_to_waive(self, rule: Rule, occasion: str) -> str:
        """Return words such as ", or waive 'product' if it is right", unless that is done."""
        if rule in self.waived:
            return ""
        return f", or {self.wording.waive.format(rule.value)} {occasion}"

    def advice_to_drop(self, field: str) -> str:
        step = step_of(field)
        return (self.wording.drop if step == field else self.wording.drop_part).format(step=step)

    def give_up(self, field: str) -> None:
        """Report no more errors about a field."""
        self._failed.add(field)
        self._partly_failed.update(lineage(field))

    def note_mistyped_key(self, field: str) -> None:
        """Report nothing as missing in a field. With {"emial": ...}, the mistake is the key."""
        self._with_mistyped_key.add(field)

    def ok(self, field: str) -> bool:
        """Tell whether a field, its parts and the fields that contain it have no error."""
        return not self._failed or not (field in self._partly_failed or self._has_failed(field))

    def _has_failed(self, field: str) -> bool:
        return not self._failed.isdisjoint(lineage(field))

    def _waivers(self, waive: object) -> Collection[str]:
        waived = []
        for rule in map(native, one_or_many(snapshot(waive))):
            if isinstance(rule, str) and rule in WAIVABLE:
                waived.append(rule)
            else:
                allowed = either(repr(rule.value) for rule in WAIVABLE)
                text = f"{describe(rule)} cannot be waived. Waive only {allowed}."
                self.problems.add(Problem.error(Rule.WAIVE, "waive", text))
        return waived


class Given:
    """One unchecked value, which knows its field. It is false if nothing was given.

    `steps["contact"]["email"]` is such a value, whose field is "contact.email".
    """

    __slots__ = ("field", "steps", "value")

    def __init__(self, steps: Steps, field: str, value: object) -> None:
        self.steps = steps
        self.field = field
        self.value = value if type(value) in _NATIVE_TYPES else native(value)

    def __bool__(self) -> bool:
        return self.value is not _ABSENT

    def __getitem__(self, part: str) -> "Given":
        value = getattr(self.value, part, None)
        return Given(self.steps, f"{self.field}.{part}", _ABSENT if value is None else value)

    def optional(self, part: str, check: Callable[["Given"], Checked]) -> Checked | None:
        """Check a part if it was given."""
        return None if getattr(self.value, part, None) is None else check(self[part])

    def parts(self, record: type) -> "Given":
        """Make sure that the value has parts.

        If not, the problem does not show the value, since it may hold a password.
        """
        if type(self.value) is Parts or isinstance(self.value, record):
            return self
        self.wrong_type(self.steps.wording.parts.format(record.__name__), show=False)
        return self.with_value(_ABSENT)

    def items(self) -> list["Given"]:
        """Return the items of a list, which may be absent."""
        if not isinstance(items := self.value, list | tuple):
            if self:
                self.wrong_type("a list")
            return []
        segment, count = self.steps.edition.guide.segment_for(self.field), len(items)
        if segment and count > segment.repeats:
            text = f"has {count} items, but {segment.key} may stand {segment.repeats} times."
            self.error(Rule.TOO_MANY, f"{text} Spread them over several requests.")
            return []
        return [Given(self.steps, f"{self.field}[{n}]", item) for n, item in enumerate(items)]

    def with_value(self, value: object) -> "Given":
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

    def doubt(self, rule: Rule, text: str) -> None:
        self.steps.doubt(rule, self.field, text)

    def missing(self, reason: str = "") -> None:
        segment = self.steps.edition.guide.segment_for(self.field)
        reason = reason or (f"The message needs it for {segment.key}." if segment else "")
        self.steps.missing(self.field, reason)

    def empty(self, name: str = "") -> None:
        advice = "Give it a value or, if it is optional, leave it out."
        self.error(Rule.MISSING, f"is empty{name and f' ({name})'}. {advice}")

    def unwanted(self, rule: Rule, reason: str) -> None:
        text = f"{reason} {self.steps.advice_to_drop(self.field)}"
        self.steps.error(rule, self.field, text, says_how_to_drop=True)

    def wrong_type(self, expected: str, *, show: bool = True) -> None:
        """Report that the value is absent, or not what was expected."""
        if not self:
            self.missing()
        elif isinstance(self.value, GivenTwice):
            self.error(
                Rule.REPEATED_STEP,
                "was given twice, but a request has this position once. To change it, call "
                f"without({self.field!r}) before you give it again. For both, an ESA sends two "
                "requests. An NB or LF has only one configuration at a location.",
            )
        elif isinstance(self.value, Unreadable):
            text = f"the value raised {self.value.error_name} when it was read. Pass {expected}."
            self.error(Rule.WRONG_TYPE, text)
        elif name := empty_name(self.value):
            self.empty(name)
        else:
            shown, found = self.shown if show else "the value", type(self.value).__name__
            self.error(Rule.WRONG_TYPE, f"{shown} has the type {found}. Pass {expected}.")


def no_place(given: Given) -> None:
    given.unwanted(Rule.EDITION, f"has no place in {given.steps.edition}.")


def snapshot(items: object) -> Any:
    """Copy items, so that the caller can change or exhaust them without effect.

    Any other value stays as it is, and `build` reports it.
    """
    items = native(items)
    try:
        if isinstance(items, Iterable) and not isinstance(items, str | bytes | Mapping):
            return tuple(items)
    except Exception as error:
        return Unreadable(error)
    return items


def one_or_many(value: object) -> Iterable[object]:
    is_text = isinstance(value, str | bytes | bytearray | memoryview)
    return value if isinstance(value, Iterable) and not is_text else [value]


def describe(value: object) -> str:
    if isinstance(value := native(value), str):
        return short_repr(value)
    if value is None or isinstance(value, float | bool):
        return str(value)
    if isinstance(value, int | Decimal):
        digits = str(Decimal(value)) if isinstance(value, Decimal) or abs(value) < HUGE else ""
        return digits if 0 < len(digits) <= 40 else "the number"
    return "the value"


def shown_by_name(values: Mapping[str, object]) -> str:
    """Show values for a `repr`, without a password."""

    def shown(name: str, value: object) -> str:
        if is_secret(name):
            return "***"
        if type(value) is tuple:
            return f"({', '.join(shown(name, item) for item in value)}{',' * (len(value) == 1)})"
        return describe(value) if isinstance(value, int) else repr(value)

    return ", ".join(f"{name}={shown(name, value)}" for name, value in values.items())

"""What can be wrong, and the errors that carry it."""

from collections import Counter
from collections.abc import Iterable
from enum import StrEnum
from typing import Any, Self

from attrs import asdict, evolve, frozen

from .edifact.charset import printable
from .pickles import OpensOldPickles


class Severity(StrEnum):
    """An error stops the build. A warning is a risk to look at."""

    ERROR = "error"
    WARNING = "warning"


class Rule(StrEnum):
    """The stable slugs of `Problem.rule`. docs/problems.md explains each."""

    MISSING = "missing"
    WRONG_TYPE = "wrong-type"
    CHOICE = "choice"
    CHARACTER = "character"
    MISDECODED = "misdecoded"
    TOO_LONG = "too-long"
    TOO_MANY = "too-many"
    IDENTIFIER = "identifier"
    WRONG_KIND = "wrong-kind"
    CHECK_DIGIT = "check-digit"
    TIME = "time"
    NAIVE_TIME = "naive-time"
    DAY_BOUNDARY = "day-boundary"
    FUTURE = "future"
    WINDOW = "window"
    PAST = "past"
    VERSION = "version"
    EDITION = "edition"
    NOT_IN_FORCE = "not-in-force"
    UNKNOWN_EDITION = "unknown-edition"
    POWER_ONLY = "power-only"
    SECTOR = "sector"
    ONE_OF = "one-of"
    NOT_ALLOWED = "not-allowed"
    REPEATED_STEP = "repeated-step"
    DUPLICATE = "duplicate"
    REPEATED_ID = "repeated-id"
    EMAIL = "email"
    PHONE = "phone"
    NUMBER = "number"
    THRESHOLD_ORDER = "threshold-order"
    THRESHOLDS = "thresholds"
    URI = "uri"
    CERTIFICATE = "certificate"
    PASSWORD = "password"
    PRODUCT = "product"
    COMBINATION = "combination"
    UNKNOWN_PRODUCT = "unknown-product"
    WAIVE = "waive"
    REFERENCE = "reference"
    SHARED_FILE = "shared-file"
    UNKNOWN_KEY = "unknown-key"
    CELL = "cell"
    SOURCE = "source"
    TOO_LARGE = "too-large"
    SYNTAX = "syntax"
    MISMATCH = "mismatch"
    NOT_KEPT = "not-kept"
    ENCODING = "encoding"
    LAYOUT = "layout"
    NOTATION = "notation"
    TOO_MANY_PROBLEMS = "too-many-problems"


WAIVABLE = (Rule.CHECK_DIGIT, Rule.PRODUCT)
MOST_PROBLEMS = 1000  # of each severity, for one request or file


@frozen(getstate_setstate=False)
class Problem(OpensOldPickles):
    """One thing to change, or to know.

    Attributes:
        rule: A stable slug to branch on.
        field: The step, dotted for a part and indexed for an item; "" if no step is concerned.
        severity: "error" or "warning".
        text: What is wrong, the value, what to do and the handbook condition.
        message_reference: For a problem in a file: the message that has it.
        segment: The segment's position in that message. UNH is 1.
        element: The element's position in that segment. The tag is 1.
        component: The component's position in that element.
        contrl_code: For a breach of the guide, its code in a CONTRL.
    """

    rule: str
    field: str
    severity: Severity
    text: str
    message_reference: str | None = None
    segment: int | None = None
    element: int | None = None
    component: int | None = None
    contrl_code: str | None = None

    @classmethod
    def error(cls, rule: Rule, field: str, text: str) -> Self:
        return cls(rule.value, field, Severity.ERROR, text)

    @classmethod
    def warning(cls, rule: Rule, field: str, text: str) -> Self:
        return cls(rule.value, field, Severity.WARNING, text)

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes, ready for JSON."""
        return asdict(self) | {"severity": self.severity.value}

    def __str__(self) -> str:
        element = f"{self.element}:{self.component}" if self.component else self.element
        places = {"message": self.message_reference, "segment": self.segment, "element": element}
        place = ", ".join(f"{name} {value}" for name, value in places.items() if value)
        return printable(": ".join(filter(None, [place, self.field, self.text])))


class ProblemList(list[Problem]):
    """Lists `MOST_PROBLEMS` of each severity, and then one more that says so."""

    _counts: Counter[Severity] | None = None

    def add(self, *problems: Problem) -> None:
        for problem in problems:
            counts = self._counts = self._counts or Counter()
            severity = problem.severity
            counts[severity] += 1
            if counts[severity] <= MOST_PROBLEMS:
                self.append(problem)
            elif counts[severity] == MOST_PROBLEMS + 1:
                text = f"there are more than {MOST_PROBLEMS} {severity}s"
                text += ", and only the first are listed."
                self.append(Problem(Rule.TOO_MANY_PROBLEMS.value, "", severity, text))


class ReqoteError(Exception):
    """The base of this package's own errors."""


class InvalidRequest(ReqoteError, ValueError):
    """The receiver would reject this. `problems` has every error."""

    def __init__(self, problems: Iterable[Problem] | str) -> None:
        if isinstance(problems, str):  # how a task queue such as Celery rebuilds the error
            self.problems: tuple[Problem, ...] = (Problem.error(Rule.SOURCE, "", problems),)
            super().__init__(problems)
        else:
            self.problems = tuple(problems)
            heading = [] if len(self.problems) == 1 else [f"{len(self.problems)} problems:"]
            super().__init__("\n- ".join([*heading, *map(str, self.problems)]))


def invalid_request(rule: Rule, text: str) -> InvalidRequest:
    """Return the error for a problem that concerns no single step."""
    return InvalidRequest([Problem.error(rule, "", text)])


def errors_in(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.severity is Severity.ERROR]


def as_errors(problems: Iterable[Problem]) -> list[Problem]:
    return [evolve(problem, severity=Severity.ERROR) for problem in problems]


def raise_errors(problems: Iterable[Problem]) -> None:
    if errors := errors_in(problems):
        raise InvalidRequest(errors)


def short_repr(text: str) -> str:
    """Show a value in a problem, and shorten a long one."""
    return repr(text) if len(text) <= 70 else f"{text[:60]!r}..."


def either(options: Iterable[object]) -> str:
    return _listed(options, "or")


def all_of(items: Iterable[object]) -> str:
    return _listed(items, "and")


def _listed(items: Iterable[object], conjunction: str) -> str:
    *others, last = map(str, items)
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def suggestion(word: str, options: Iterable[str], *, otherwise: str = "") -> str:
    """Name the option that was probably meant, or else all of them."""
    options = list(options)
    if meant := closest(word, options):
        return f"Did you mean {meant!r}?"
    return otherwise or f"Use {either(options)}."


def closest(word: str, options: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    return next(iter(get_close_matches(word[:100].lower(), options, n=1)), None)

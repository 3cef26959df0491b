"""Breaches of the guide, with the codes under which a CONTRL reports them."""

from enum import StrEnum

from attrs import frozen

from ..problems import Problem, Rule, Severity


class Code(StrEnum):
    """DE0085."""

    UNSUPPORTED_SYNTAX = "2"
    WRONG_RECIPIENT = "7"
    INVALID_VALUE = "12"
    MISSING = "13"
    MISPLACED = "15"
    TOO_MANY_PARTS = "16"
    DECIMAL_MARK = "19"
    BAD_SERVICE_ADVICE = "20"
    INVALID_CHARACTER = "21"
    INVALID_SERVICE_CHARACTER = "22"
    UNKNOWN_SENDER = "23"
    TEST_UNSUPPORTED = "25"
    DUPLICATE = "26"
    REFERENCES_DIFFER = "28"
    WRONG_COUNT = "29"
    EMPTY = "32"
    SEGMENT_REPEATED = "35"
    GROUP_REPEATED = "36"
    CHARACTER_TYPE = "37"
    NO_LEADING_DIGIT = "38"
    TOO_LONG = "39"
    TOO_SHORT = "40"


@frozen
class SyntaxProblem:
    code: Code
    text: str
    tag: str = ""
    """The segment that is wrong or missing."""
    position: int | None = None
    """Its number in the message; for a missing one, that of the segment before."""
    element: int | None = None
    component: int | None = None
    field: str = ""

    def as_problem(self) -> Problem:
        return Problem(
            Rule.SYNTAX.value,
            self.field,
            Severity.ERROR,
            self.text,
            segment=self.position,
            element=self.element,
            component=self.component,
            contrl_code=self.code.value,
        )

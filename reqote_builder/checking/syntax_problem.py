"""A breach of the guide, with the code under which a CONTRL reports it."""

from attrs import frozen

from ..edifact.error_codes import ErrorCode
from ..problems import Problem, Rule, Severity


@frozen
class SyntaxProblem:
    code: ErrorCode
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

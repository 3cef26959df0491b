"""The problems that an inspection has found so far."""

from collections.abc import Sequence

from attrs import evolve

from ..composition.envelope import is_test
from ..edifact.segments import Segment
from ..problems import MOST_PROBLEMS, Problem, ProblemList
from .syntax_problem import SyntaxProblem


class Log:
    """Lists every problem for the user, and keeps those of the syntax apart for the CONTRL."""

    def __init__(self) -> None:
        self.problems = ProblemList()
        self.header: Segment | None = None
        """The file's UNB."""
        self.in_envelope: list[SyntaxProblem] = []
        self.in_messages: list[tuple[Segment, Sequence[SyntaxProblem]]] = []
        """The UNH of each message that breaks its guide, and how it does."""
        self._syntax_count = 0

    @property
    def is_full(self) -> bool:
        """Whether there are so many faults that checking should stop.

        Only breaches of the guide count. If a thousand breaches of the handbook ended the check,
        the CONTRL could accept a file whose last message has a syntax fault.
        """
        return self._syntax_count > MOST_PROBLEMS

    @property
    def is_test_file(self) -> bool:
        return bool(self.header and is_test(self.header))

    @property
    def faulty_types(self) -> set[str]:
        """The types of the messages that break the guide. Any but a REQOTE does."""
        return {header.value(3) for header, _ in self.in_messages}

    def add_envelope(self, problem: SyntaxProblem) -> None:
        # Each message is compared with UNB, so a fault there is found again and again.
        if problem.tag != "UNB" or problem not in self.in_envelope:
            self.in_envelope.append(problem)
            self._syntax_count += 1
            self.problems.add(problem.as_problem())

    def add_message(
        self, header: Segment, syntax: Sequence[SyntaxProblem], others: Sequence[Problem] = ()
    ) -> list[Problem]:
        """Note a message's problems, and return them in order and with its reference."""
        if syntax:
            self.in_messages.append((header, syntax))
            self._syntax_count += len(syntax)
        problems = [*(problem.as_problem() for problem in syntax), *others]
        problems.sort(key=lambda problem: problem.segment or float("inf"))
        problems = [evolve(each, message_reference=header.value(2)[:35]) for each in problems]
        self.problems.add(*problems)
        return problems

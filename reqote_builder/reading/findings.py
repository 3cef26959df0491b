"""What an inspection has found so far, within a bound."""

from collections.abc import Iterable, Sequence

from attrs import evolve

from ..edifact.segments import Segment
from ..guides.faults import Fault
from ..problems import MOST_PROBLEMS, Problem, Rule, Severity


class Findings:
    def __init__(self) -> None:
        self.header: Segment | None = None
        """The file's UNB."""
        self.envelope_faults: list[Fault] = []
        self.rejected: list[tuple[Segment, Sequence[Fault]]] = []
        """The UNH of each message with syntax faults, and those faults."""
        self._fault_count = 0
        self._problems: list[Problem] = []
        self._counts: dict[Severity, int] = {}

    @property
    def full(self) -> bool:
        """Whether to stop. Only syntax faults count, since the CONTRL must not miss one."""
        return self._fault_count > MOST_PROBLEMS

    @property
    def problems(self) -> tuple[Problem, ...]:
        notices = [
            Problem(
                Rule.TOO_MANY_PROBLEMS.value,
                "",
                severity,
                f"there are more than {MOST_PROBLEMS} {severity}s, and only the first are listed.",
            )
            for severity, count in self._counts.items()
            if count > MOST_PROBLEMS
        ]
        return (*self._problems, *notices)

    def add(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            count = self._counts[problem.severity] = self._counts.get(problem.severity, 0) + 1
            if count <= MOST_PROBLEMS:
                self._problems.append(problem)

    def envelope_fault(self, fault: Fault) -> None:
        # A fault of UNB can show again with each message.
        if fault.tag != "UNB" or fault not in self.envelope_faults:
            self.envelope_faults.append(fault)
            self._fault_count += 1
            self.add([_problem(fault)])

    def message(
        self, header: Segment, faults: Sequence[Fault], problems: Sequence[Problem]
    ) -> list[Problem]:
        """Note what a message has, and return it in order and with the message's reference."""
        if faults:
            self.rejected.append((header, faults))
            self._fault_count += len(faults)
        found = sorted([*map(_problem, faults), *problems], key=lambda p: p.segment or float("inf"))
        found = [evolve(problem, message_reference=header.value(2)[:35]) for problem in found]
        self.add(found)
        return found


def _problem(fault: Fault) -> Problem:
    return evolve(
        Problem.error(Rule.SYNTAX, fault.field, fault.text),
        segment=fault.position,
        element=fault.element,
        component=fault.component,
        contrl_code=fault.code.value,
    )

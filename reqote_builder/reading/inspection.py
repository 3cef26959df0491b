"""Going through a file: the envelope, and each message through both checks."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from attrs import evolve

from ..edifact.parser import MOST_SEGMENTS, frames
from ..edifact.segments import Segment, has_trailing_separators, marked
from ..envelope import Batch, Envelope, Party, parties_in
from ..guides import service
from ..guides.elements import element_faults
from ..guides.faults import Code, Fault
from ..guides.tree import Node
from ..message import Message
from ..problems import MOST_PROBLEMS, InvalidRequest, Problem, Rule, errors_in, raise_errors
from ..sources import Source, load, refusal
from ..steps.review import Review
from .findings import Findings
from .handbook import check_handbook
from .syntax import check_syntax, wrong_count


class Inspection:
    """Iterating yields the sound messages, and leaves all else in `findings`."""

    def __init__(self, source: Source, waive: Iterable[str]) -> None:
        waivers = Review({}, waive)
        raise_errors(waivers.problems)
        self.findings = Findings()
        self._source, self._waive = source, waivers.waived
        self._parties: tuple[Party, Party] | None = None
        self._batch: Batch | None = None
        self._references: set[str] = set()
        self._file_warnings: list[Problem] = []

    def __iter__(self) -> Iterator[Message]:
        try:
            self._parsed, self._file_warnings = load(self._source)
            self._has_trailing_separators = has_trailing_separators(self._parsed.marked)
            yield from self._file()
        except InvalidRequest as error:
            self._file_warnings = []
            self.findings.add(error.problems)
        self.findings.add(self._file_warnings)

    @property
    def envelope(self) -> Envelope | None:
        """The envelope of a file without errors; None for a bare message."""
        if not ((header := self.findings.header) and self._parties):
            return None
        created_at = service.envelope_time(header.value(5), header.value(5, 2))
        assert created_at
        return Envelope(self._parties, header.value(6), created_at, bool(header.value(12)))

    def _file(self) -> Iterator[Message]:
        if self._parsed.bad_advice:
            text = f"{self._parsed.advice!r} does not declare usable service characters."
            self._envelope_fault(Code.BAD_SERVICE_ADVICE, f'{text} Use "UNA:+.? \'".', "UNA")
        remaining = frames(self._parsed.segments())
        first = next(remaining, None)
        if first and first[0].tag == "UNB":
            yield from self._interchange(first[0], remaining)
        elif first and first[0].tag == "UNH":
            yield from self._bare_message(first, next(remaining, None))
        elif not self._parsed.marked:
            raise refusal(Rule.SOURCE, "the source is empty.")
        else:
            text = "the source is no EDIFACT: it must start with a whole UNB or UNH segment."
            raise refusal(Rule.SOURCE, text)

    def _bare_message(self, frame: list[Segment], rest: list[Segment] | None) -> Iterator[Message]:
        if self._parsed.cut_off and not rest and frame[-1].tag != "UNT":
            self._cut_off("UNT")
            return
        yield from self._message(frame)
        if rest or self._parsed.cut_off:
            text = "more follows the message, but no UNB stands before it. Add UNB, or end at UNT."
            self._envelope_fault(Code.MISSING, text, "UNB")

    def _interchange(self, header: Segment, rest: Iterator[list[Segment]]) -> Iterator[Message]:
        self._header(header)
        count = 0
        for frame, following in pairwise(chain(rest, [[]])):
            if frame[0].tag == "UNZ":
                self._trailer(frame[0], header, count)
                if following or self._parsed.cut_off:
                    text = "something follows UNZ. A file holds one interchange and ends there."
                    self._envelope_fault(Code.TOO_MANY_PARTS, text, "UNZ")
                return
            if not following and frame[-1].tag != "UNT":
                break
            count += frame[0].tag == "UNH" or (frame[-1].tag == "UNT" and len(frame) > 1)
            if frame[0].tag == "UNH":
                yield from self._message(frame)
            else:
                code = Code.MISSING if frame[-1].tag == "UNT" else Code.TOO_MANY_PARTS
                text = f"segments stand outside a message, after {count} UNT. Each starts with UNH."
                self._envelope_fault(code, text)
            if self.findings.full or len(frame) > MOST_SEGMENTS:
                return
        self._cut_off("UNZ")

    def _header(self, header: Segment) -> None:
        self.findings.header = header
        node = Node(service.UNB, header, 0)
        faults = element_faults(node)
        for fault in faults:
            unsupported = fault.element == 2 and fault.code is not Code.MISSING
            code = Code.UNSUPPORTED_SYNTAX if unsupported else fault.code
            self.findings.envelope_fault(evolve(fault, code=code))
        if not any(fault.element in (None, 3, 4) for fault in faults):
            self._parties = parties_in(header)
        for index, number in service.UNKEPT:
            if node.values[index]:
                text = f"UNB has a value in DE{number}, which an Interchange does not keep."
                self._file_warnings.append(Problem.warning(Rule.NOT_KEPT, "", text))

    def _trailer(self, trailer: Segment, header: Segment, count: int) -> None:
        if not count:
            self._envelope_fault(Code.EMPTY, "the file holds no message.")
        node = Node(service.UNZ, trailer, 0)
        faults = element_faults(node)
        faulty = {fault.element for fault in faults}
        if (
            count
            and faulty.isdisjoint((None, 2))
            and (text := wrong_count(node, count, "messages"))
        ):
            faults.append(Fault(Code.WRONG_COUNT, text, "UNZ", element=2))
        ours, theirs = node.values[1], header.value(6)
        if not service.REFERENCE.read(theirs):
            faults = [fault for fault in faults if fault.element != 3]
        elif ours != theirs and faulty.isdisjoint((None, 3)):
            text = f"UNZ has the reference {ours!r}, but UNB has {theirs!r}. They must be the same."
            faults.append(Fault(Code.REFERENCES_DIFFER, text, "UNZ", element=3))
        for fault in faults:
            self.findings.envelope_fault(fault)

    def _message(self, frame: list[Segment]) -> Iterator[Message]:
        header, reference = frame[0], frame[0].value(2)
        if len(frame) > MOST_SEGMENTS:
            text = f"the message has more than {MOST_SEGMENTS} segments, so checking stopped here."
            self.findings.message(header, [Fault(Code.MISSING, text, "UNT", MOST_SEGMENTS)], [])
            return
        faults = []
        if reference in self._references:
            text = "an earlier message has the same reference. Give each its own."
            faults.append(Fault(Code.DUPLICATE, text, "UNH", 1, 2, field="message_reference"))
        self._references.add(reference)
        syntax = check_syntax(frame, self._parsed.decimal_mark, self._parties)
        if isinstance(syntax, Fault):
            self.findings.message(header, [*faults, syntax], [])
            return
        faults += syntax.faults
        content = check_handbook(syntax, self._waive) if len(faults) <= MOST_PROBLEMS else None
        if not content:
            self.findings.message(header, faults, [])
            return
        batch, problems = Batch.of(content.request), content.problems
        if self._parties != batch[:2] and not any(fault.tag == "NAD" for fault in faults):
            self._compare_qualifiers(batch)
        if faults or errors_in(problems):
            self.findings.message(header, faults, problems)
            return
        self._batch = self._batch or batch
        if batch != self._batch:
            text = f"this message {batch.difference(self._batch)}"
            problems.append(Problem.error(Rule.SHARED_FILE, "", text))
        if self._has_trailing_separators:
            problems += _trailing_separators(frame)
        problems = problems and self.findings.message(header, faults, problems)
        yield Message(content.request, syntax.text, (*self._file_warnings, *problems))

    def _compare_qualifiers(self, batch: Batch) -> None:
        for element, found, right in zip((3, 4), self._parties or (), batch[:2], strict=False):
            if found != right and found[0] == right[0]:
                text = f"UNB must qualify {found[0]} as {right[1]}, not {found[1]}."
                fault = Fault(Code.INVALID_VALUE, text, "UNB", None, element, 2)
                self.findings.envelope_fault(fault)

    def _cut_off(self, tag: str) -> None:
        text = f"the file ends without a whole {tag} segment. Was it cut off?"
        self._envelope_fault(Code.MISSING, text, tag)

    def _envelope_fault(self, code: Code, text: str, tag: str = "") -> None:
        self.findings.envelope_fault(Fault(code, text, tag))


def _trailing_separators(frame: list[Segment]) -> Iterator[Problem]:
    for position, segment in enumerate(frame, 1):
        if has_trailing_separators(marked([segment])):
            text = f"{segment.tag} has separators that no value follows. Drop them before sending."
            yield evolve(Problem.warning(Rule.NOTATION, "", text), segment=position)

"""Going through a file: the envelope, and each message through both checks."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import chain, pairwise

from attrs import evolve

from ..composition.envelope import (
    BundleKey,
    Envelope,
    Party,
    file_time,
    is_test,
    parties_in,
    repeated_number,
)
from ..edifact.definitions import SegmentDefinition
from ..edifact.error_codes import ErrorCode
from ..edifact.occurrences import Occurrence
from ..edifact.parser import MOST_SEGMENTS, frames
from ..edifact.segments import Segment
from ..files.sources import Source, advice_for_text, load
from ..guides import service
from ..message import Message
from ..problems import (
    MOST_PROBLEMS,
    InvalidRequest,
    Problem,
    Rule,
    errors_in,
    invalid_request,
    raise_errors,
)
from ..steps.given import Steps
from ..steps.values import BLANKS
from ..steps.wording import FOR_A_FILE, Wording
from .elements import element_problems
from .handbook import check_handbook
from .log import Log
from .syntax import check_syntax, wrong_count
from .syntax_problem import SyntaxProblem
from .walk import sound_values


class Inspection:
    """Iterating yields the sound messages, and leaves all problems in `log`."""

    def __init__(self, source: Source, waive: Iterable[str], wording: Wording = FOR_A_FILE) -> None:
        waivers = Steps({}, waive=waive)
        raise_errors(waivers.problems)
        self.log = Log()
        self._source, self._waive, self._wording = source, waivers.waived, wording
        self._parties: tuple[Party, Party] | None = None
        self._first_key: BundleKey | None = None
        self._sent_at: datetime | None = None
        self._references: set[str] = set()
        self._document_numbers: set[str] = set()
        self._file_warnings: list[Problem] = []

    def __iter__(self) -> Iterator[Message]:
        try:
            self._parsed, self._file_warnings = load(self._source)
            yield from self._file()
        except InvalidRequest as error:
            self.log.problems.add(*error.problems)
        else:
            self.log.problems.add(*self._file_warnings)

    def run(self) -> Log:
        """Go through the whole file, and keep none of its messages."""
        for _ in self:
            pass
        return self.log

    @property
    def envelope(self) -> Envelope | None:
        """The envelope of a file without errors; None for a bare message."""
        if not ((header := self.log.header) and self._parties and self._sent_at):
            return None
        return Envelope(*self._parties, header.value(6), self._sent_at, is_test(header))

    def _file(self) -> Iterator[Message]:
        if self._parsed.bad_advice:
            text = f"{self._parsed.advice!r} does not declare usable service characters."
            self._report(ErrorCode.BAD_SERVICE_ADVICE, f'{text} Use "UNA:+.? \'".', "UNA")
        remaining = frames(self._parsed.segments())
        first = next(remaining, None)
        if first and first[0].tag == "UNB":
            yield from self._interchange(first[0], remaining)
        elif first and first[0].tag == "UNH":
            yield from self._bare_message(first, next(remaining, None))
        elif not self._parsed.marked:
            raise invalid_request(Rule.SOURCE, "the source is empty.")
        else:
            text = "the source is no EDIFACT: it must start with a whole UNB or UNH segment."
            raise invalid_request(Rule.SOURCE, text + advice_for_text(self._source))

    def _bare_message(self, frame: list[Segment], rest: list[Segment] | None) -> Iterator[Message]:
        if self._parsed.cut_off and not rest and frame[-1].tag != "UNT":
            self._report_cut_off("UNT")
            return
        yield from self._message(frame)
        if rest or self._parsed.cut_off:
            text = "more follows the message, but no UNB stands before it. Add UNB, or end at UNT."
            self._report(ErrorCode.MISSING, text, "UNB")

    def _interchange(self, header: Segment, rest: Iterator[list[Segment]]) -> Iterator[Message]:
        self._header(header)
        if self._parsed.has_trailing_separators:
            last = self._parsed.last_segment()
            ends = [header, last] if last.tag == "UNZ" else [header]
            self._file_warnings += [evolve(p, segment=None) for p in _trailing_separators(ends)]
        count = 0
        for frame, following in pairwise(chain(rest, [[]])):
            if frame[0].tag == "UNZ":
                self._trailer(frame[0], header, count)
                if following or self._parsed.cut_off:
                    text = "something follows UNZ. A file holds one interchange and ends there."
                    self._report(ErrorCode.TOO_MANY_PARTS, text, "UNZ")
                return
            if not following and frame[-1].tag != "UNT":
                break
            count += frame[0].tag == "UNH" or (frame[-1].tag == "UNT" and len(frame) > 1)
            if frame[0].tag == "UNH":
                yield from self._message(frame)
            else:
                text = f"segments stand outside a message, after {count} UNT. Each starts with UNH."
                self._report(
                    ErrorCode.MISSING if frame[-1].tag == "UNT" else ErrorCode.TOO_MANY_PARTS, text
                )
            if self.log.is_full or len(frame) > MOST_SEGMENTS:
                return
        self._report_cut_off("UNZ")

    def _header(self, header: Segment) -> None:
        self.log.header = header
        occurrence, problems = _service_segment(service.UNB, header)
        for problem in problems:
            is_unsupported = problem.element == 2 and problem.code is not ErrorCode.MISSING
            code = ErrorCode.UNSUPPORTED_SYNTAX if is_unsupported else problem.code
            self.log.add_envelope(evolve(problem, code=code))
        if not any(problem.element in (None, 3, 4) for problem in problems):
            self._parties = parties_in(header)
        self._sent_at = file_time(header)
        lost = [
            f"a value in DE{n}" for index, n in service.NOT_KEPT.items() if occurrence.values[index]
        ]
        if header.value(6) != header.value(6).strip(BLANKS):
            lost.append("blanks around its reference")
        for what in lost:
            text = f"UNB has {what}, which an Interchange does not keep."
            self._file_warnings.append(Problem.warning(Rule.NOT_KEPT, "", text))

    def _trailer(self, trailer: Segment, header: Segment, count: int) -> None:
        _, problems = _service_segment(service.UNZ, trailer)
        wrong = {problem.element for problem in problems}
        if not count:
            self._report(ErrorCode.EMPTY, "the file holds no message.")
        elif wrong.isdisjoint((None, 2)) and (text := wrong_count(trailer, count, "messages")):
            problems.append(SyntaxProblem(ErrorCode.WRONG_COUNT, text, "UNZ", element=2))
        ours, theirs = trailer.value(3), header.value(6)
        if not service.REFERENCE.read(theirs):
            problems = [problem for problem in problems if problem.element != 3]
        elif ours != theirs and wrong.isdisjoint((None, 3)):
            text = f"UNZ has the reference {ours!r}, but UNB has {theirs!r}. They must be the same."
            problems.append(SyntaxProblem(ErrorCode.REFERENCES_DIFFER, text, "UNZ", element=3))
        for problem in problems:
            self.log.add_envelope(problem)

    def _message(self, frame: list[Segment]) -> Iterator[Message]:
        header = frame[0]
        if len(frame) > MOST_SEGMENTS:
            text = f"the message has more than {MOST_SEGMENTS} segments, so checking stopped here."
            self.log.add_message(
                header, [SyntaxProblem(ErrorCode.MISSING, text, "UNT", MOST_SEGMENTS)]
            )
            return
        in_syntax = list(self._repeated_reference(header.value(2)))
        syntax = check_syntax(frame, self._parsed.decimal_mark, self._parties)
        if isinstance(syntax, SyntaxProblem):
            self.log.add_message(header, [*in_syntax, syntax])
            return
        in_syntax += syntax.problems
        if len(in_syntax) > MOST_PROBLEMS or not (
            content := check_handbook(syntax, self._waive, self._wording, self._sent_at)
        ):
            self.log.add_message(header, in_syntax)
            return
        request, problems = content
        key = BundleKey.of(request)
        if not any(problem.tag == "NAD" for problem in in_syntax):
            self._compare_qualifiers(key)
        if in_syntax or errors_in(problems):
            self.log.add_message(header, in_syntax, problems)
            return
        self._first_key = self._first_key or key
        if key != self._first_key:
            text = f"this message {key.difference(self._first_key)}"
            problems.append(Problem.error(Rule.SHARED_FILE, "", text))
        if request.document_number in self._document_numbers:
            problems.append(evolve(repeated_number(request), segment=2))
        self._document_numbers.add(request.document_number)
        if self._parsed.has_trailing_separators:
            problems += _trailing_separators(frame)
        problems = self.log.add_message(header, [], problems)
        yield Message(request, syntax.text, (*self._file_warnings, *problems))

    def _repeated_reference(self, reference: str) -> Iterator[SyntaxProblem]:
        if reference in self._references:
            text = "an earlier message has the same reference. Give each its own."
            yield SyntaxProblem(ErrorCode.DUPLICATE, text, "UNH", 1, 2, field="message_reference")
        self._references.add(reference)

    def _compare_qualifiers(self, key: BundleKey) -> None:
        for element, found, right in zip((3, 4), self._parties or (), key[:2], strict=False):
            if found != right and found[0] == right[0]:
                text = f"UNB must qualify {found[0]} as {right[1]}, not {found[1]}."
                problem = SyntaxProblem(ErrorCode.INVALID_VALUE, text, "UNB", None, element, 2)
                self.log.add_envelope(problem)

    def _report_cut_off(self, tag: str) -> None:
        text = f"the file ends without a whole {tag} segment. Was it cut off?"
        self._report(ErrorCode.MISSING, text, tag)

    def _report(self, code: ErrorCode, text: str, tag: str = "") -> None:
        self.log.add_envelope(SyntaxProblem(code, text, tag))


def _service_segment(
    definition: SegmentDefinition, segment: Segment
) -> tuple[Occurrence, list[SyntaxProblem]]:
    occurrence = Occurrence(definition, segment)
    if (values := sound_values(definition, segment)) is None:
        return occurrence, element_problems(occurrence)
    occurrence.values = values
    return occurrence, []


def _trailing_separators(frame: list[Segment]) -> Iterator[Problem]:
    for position, segment in enumerate(frame, 1):
        if segment.has_trailing_separators:
            text = f"{segment.tag} has separators that no value follows. Drop them before sending."
            yield evolve(Problem.warning(Rule.NOTATION, "", text), segment=position)

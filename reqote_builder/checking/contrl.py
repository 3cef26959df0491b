"""The CONTRL that a receiver would send.

It reports at one level: a problem of the envelope hides those of the messages, and a problem of
UNH or UNT hides those of the segments between them.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice

from ..building.envelope import Envelope, Party, parties_in
from ..edifact.charset import FOREIGN_CHARACTER
from ..edifact.segments import Segment
from ..edifact.writer import SegmentData, Segments, write_message
from ..market import times
from ..market.identifiers import ENVELOPE_QUALIFIERS, agency_of, new_reference
from ..problems import ReqoteError, either
from ..steps.given import describe
from .codes import Code, SyntaxProblem
from .log import Log

VERSIONS = ("2.0a", "2.0b")

_ACCEPTED, _REJECTED = "7", "4"
_MOST_SEGMENT_REPORTS = 999  # SG2. No segment has enough elements to reach UCD's limit of 99.
_LONGEST_COPY = 35
# What UCI and UCM have no code for is an invalid value there.
_UCI_CODES = ("2", "12", "13", "16", "20", "21", "28", "29", "32")
_UCM_CODES = ("12", "13", "16", "21", "22", "26", "28", "29", "39")


def write_contrl(log: Log, version: str) -> bytes:
    if version not in VERSIONS:
        raise ReqoteError(f"{describe(version)} is no CONTRL version. Use {either(VERSIONS)}.")
    header = log.header
    if not (header and header.value(3) and header.value(4) and header.value(6)):
        raise ReqoteError(
            "there is no CONTRL for this source: it has no UNB from which the sender, the "
            "receiver and the interchange reference can be read."
        )
    sender, receiver = (_copied(*party) for party in parties_in(header))
    about_file = "UCI", _copied(header.value(6)), sender, receiver
    body: Segments
    if log.in_envelope:
        body = [(*about_file, *_rejection(log.in_envelope[0], _UCI_CODES))]
    else:
        body = [(*about_file, _REJECTED if log.in_messages else _ACCEPTED)]
        for message_header, problems in log.in_messages:
            body += _message_report(message_header, problems)
    reference, is_test = new_reference(), header.value(12) == "1"
    message = write_message(reference, ("CONTRL", "D", "3", "UN", version), body)
    envelope = Envelope(_address(*receiver), _address(*sender), reference, times.now(), is_test)
    return envelope.around([message])


def _message_report(header: Segment, problems: Sequence[SyntaxProblem]) -> Iterator[SegmentData]:
    about_message = "UCM", _copied(header.value(2)), _copied(*header.components(3)[:5])
    if outer := next((problem for problem in problems if problem.tag in ("UNH", "UNT")), None):
        yield *about_message, *_rejection(outer, _UCM_CODES)
        return
    yield *about_message, _REJECTED
    for report in islice(_segment_reports(problems), _MOST_SEGMENT_REPORTS):
        yield from report


def _segment_reports(problems: Sequence[SyntaxProblem]) -> Iterator[Sequence[SegmentData]]:
    for position, group in groupby(problems, key=lambda problem: str(problem.position)):
        here = list(group)
        if details := [("UCD", each.code, _position(each)) for each in here if each.element]:
            yield [("UCS", position), *details]
        yield from ([("UCS", position, each.code)] for each in here if not each.element)


def _rejection(problem: SyntaxProblem, codes: Sequence[str]) -> SegmentData:
    code = problem.code if problem.code in codes else Code.INVALID_VALUE
    return _REJECTED, code, problem.tag, _position(problem)


def _position(problem: SyntaxProblem) -> tuple[str, ...]:
    return tuple(str(number) for number in (problem.element, problem.component) if number)


def _copied(*values: str) -> tuple[str, ...]:
    """Quote the faulty file as closely as an answer can."""
    return tuple(FOREIGN_CHARACTER.sub("?", value[:_LONGEST_COPY]) for value in values)


def _address(id: str, qualifier: str) -> Party:
    is_known = qualifier in ENVELOPE_QUALIFIERS.values()
    return id, qualifier if is_known else ENVELOPE_QUALIFIERS[agency_of(id)]

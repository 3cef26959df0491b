"""The CONTRL that a receiver would send.

It reports at one level: a problem of the envelope hides those of the messages, and a problem of
UNH or UNT hides those of the segments between them.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice

from ..composition.envelope import Envelope, Party, is_test, parties_in
from ..edifact.charset import FOREIGN_CHARACTER
from ..edifact.error_codes import ErrorCode
from ..edifact.segments import Segment
from ..edifact.writer import SegmentData, Segments, write_message
from ..guides.editions import EDITIONS, todays_edition
from ..market import times
from ..market.identifiers import ENVELOPE_QUALIFIERS, MP_ID, agency_of, new_reference
from ..problems import ReqoteError, either, short_repr
from ..steps.given import describe
from .log import Log
from .syntax_problem import SyntaxProblem

VERSIONS = ("2.0a", "2.0b")

_ACCEPTED, _REJECTED = "7", "4"
_MOST_SEGMENT_REPORTS = 999  # the guide's limit for UCS. No segment can reach UCD's limit of 99.
_QUALIFIERS = ("14", "500", "502")
_TYPES_IN_2_0A = (
    *("APERAK", "COMDIS", "IFTSTA", "INSRPT", "INVOIC", "MSCONS", "ORDCHG", "ORDERS"),
    *("ORDRSP", "PRICAT", "QUOTES", "REMADV", "REQOTE", "UTILMD", "UTILTS"),
)
_MESSAGE_TYPES = {"2.0a": _TYPES_IN_2_0A, "2.0b": (*_TYPES_IN_2_0A, "PARTIN")}
# If UCI or UCM has no code for a problem, it says "invalid value".
_UCI_CODES = ("2", "12", "13", "16", "20", "21", "28", "29", "32")
_UCM_CODES = ("12", "13", "16", "21", "22", "26", "28", "29", "39")


def write_contrl(log: Log, version: str) -> bytes:
    if version not in VERSIONS:
        raise ReqoteError(f"{describe(version)} is no CONTRL version. Use {either(VERSIONS)}.")
    header = log.header
    if not (header and all(header.value(element).strip() for element in (3, 4, 6))):
        raise ReqoteError(
            "there is no CONTRL for this source: it has no UNB from which the sender, the "
            "receiver and the interchange reference can be read."
        )
    sender, receiver = (_party(*party) for party in parties_in(header))
    about_file = "UCI", _copy_value(header.value(6), 14), sender, receiver
    body: Segments
    if log.in_envelope:
        body = [(*about_file, *_rejection(log.in_envelope[0], _UCI_CODES))]
    elif not all(unh.value(2).strip() for unh, _ in log.in_messages):
        body = [(*about_file, _REJECTED, ErrorCode.MISSING)]  # a UCM needs the message's reference
    else:
        body = [(*about_file, _REJECTED if log.in_messages else _ACCEPTED)]
        for unh, problems in log.in_messages:
            body += _message_report(unh, problems, version)
    reference = new_reference()
    message = write_message(reference, ("CONTRL", "D", "3", "UN", version), body)
    return Envelope(receiver, sender, reference, times.now(), is_test(header)).around([message])


def _party(id: str, qualifier: str) -> Party:
    if qualifier in _QUALIFIERS:
        return _copy_value(id, 35), qualifier
    if qualifier in ENVELOPE_QUALIFIERS.values() or not MP_ID.pattern.fullmatch(id):
        raise ReqoteError(
            f"there is no CONTRL for this source: UNB qualifies {short_repr(id)} as "
            f"{short_repr(qualifier)}, but a CONTRL can name only partners with "
            f"{either(_QUALIFIERS)}."
        )
    return id, ENVELOPE_QUALIFIERS[agency_of(id)]


def _message_report(
    unh: Segment, problems: Sequence[SyntaxProblem], version: str
) -> Iterator[SegmentData]:
    about_message = "UCM", _copy_value(unh.value(2), 14), _identifier(unh, version)
    if outer := next((problem for problem in problems if problem.tag in ("UNH", "UNT")), None):
        yield *about_message, *_rejection(outer, _UCM_CODES)
        return
    yield *about_message, _REJECTED
    for report in islice(_segment_reports(problems), _MOST_SEGMENT_REPORTS):
        yield from report


def _identifier(unh: Segment, contrl_version: str) -> tuple[str, ...]:
    """Return the message identifier. A part that UCM cannot hold is taken from today's guide."""
    message_type, directory, release, agency, version = todays_edition(EDITIONS).guide.identifier
    return (
        unh.value(3) if unh.value(3) in _MESSAGE_TYPES[contrl_version] else message_type,
        directory,
        _copy_value(unh.value(3, 3).strip(), 3) or release,
        agency,
        _copy_value(unh.value(3, 5).strip(), 6) or version,
    )


def _segment_reports(problems: Sequence[SyntaxProblem]) -> Iterator[Sequence[SegmentData]]:
    for position, group in groupby(problems, key=lambda problem: str(problem.position)):
        here = list(group)
        if details := [("UCD", each.code, _position(each)) for each in here if each.element]:
            yield [("UCS", position), *details]
        yield from ([("UCS", position, each.code)] for each in here if not each.element)


def _rejection(problem: SyntaxProblem, codes: Sequence[str]) -> SegmentData:
    code = problem.code if problem.code in codes else ErrorCode.INVALID_VALUE
    return _REJECTED, code, problem.tag, _position(problem)


def _position(problem: SyntaxProblem) -> tuple[str, ...]:
    return tuple(str(number) for number in (problem.element, problem.component) if number)


def _copy_value(value: str, longest: int) -> str:
    """Repeat a value of the file as closely as the CONTRL guide allows."""
    return FOREIGN_CHARACTER.sub("?", value[:longest])

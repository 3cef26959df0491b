"""Matching answers to the requests that were sent."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b

from attrs import evolve, frozen

from ..building.envelope import parties_in
from ..edifact.parser import frames
from ..edifact.segments import first, text_of
from ..files.sources import Source, load
from ..interchange import Interchange
from ..problems import InvalidRequest, Rule
from ..steps.given import one_or_many
from .answer import Answer, Status
from .contrl import REJECTED
from .reading import statements_in, unmatched
from .scanning import partners
from .statement import StatedReason, Statement
from .tracing import Tracer

_REFERENCES = ("interchange_reference", "message_reference", "document_number")


@frozen(eq=False)
class _Sent:
    file: int
    interchange_reference: str | None
    message_reference: str
    document_number: str | None
    text: str


class Outbox:
    """An index of sent files, valid or not. It lives in memory and stores nothing."""

    def __init__(self, sent: Iterable[Interchange | Source]) -> None:
        self._index: dict[tuple[str, str, str, str], list[_Sent]] = {}
        self._digests: set[bytes] = set()
        for file in one_or_many(sent):
            self._add(file.to_bytes() if isinstance(file, Interchange) else file)

    def match(self, source: Source) -> list[Answer]:
        """Return one `Answer` for each request concerned, with its reasons traced to steps.

        What fits no request, or several, comes back with `matched=False`.
        """
        answers: dict[object, Answer] = {}
        for statement, parties_agree in statements_in(source):
            fitting = self._fitting(statement.answer) if parties_agree else []
            for request, answer in _answers(statement, fitting):
                key = (
                    (request, answer.kind, answer.status, answer.quote_number)
                    if request
                    else object()
                )
                earlier = answers[key].reasons if key in answers else ()
                answers[key] = evolve(answer, reasons=earlier + answer.reasons)
        return list(answers.values())

    def _add(self, source: object) -> None:
        try:
            parsed, _ = load(source)
        except InvalidRequest as error:
            # Bytes that are no text hold no request. Any other refusal is the caller's to mend.
            if error.problems[0].rule == Rule.SOURCE and not isinstance(source, str):
                return
            raise
        digest = blake2b(parsed.marked.encode("utf-8", "surrogatepass"), digest_size=16).digest()
        if digest in self._digests:
            return  # a second copy of a file is not a second request
        self._digests.add(digest)
        outer: list[tuple[str, ...]] = []
        reference = None
        for frame in frames(parsed.segments()):
            if frame[0].tag == "UNB":
                outer = [tuple(id for id, _ in parties_in(frame[0]))]
                reference = frame[0].value(6)
            elif frame[0].tag == "UNH":
                number = first(frame, "BGM").value(3) or None
                request = _Sent(
                    len(self._digests),
                    reference,
                    frame[0].value(2),
                    number,
                    text_of(frame),
                )
                # In a faulty file, UNB and NAD may differ, and the answer may follow either.
                for sender, receiver in {*outer, partners(frame)}:
                    for name in _REFERENCES:
                        if sender and receiver and (value := getattr(request, name)):
                            self._index.setdefault((sender, receiver, name, value), []).append(
                                request
                            )

    def _fitting(self, answer: Answer) -> list[_Sent]:
        """Return the requests that have every reference which the answer names."""
        named = {name: value for name in _REFERENCES if (value := getattr(answer, name))}
        lists = [
            self._index.get((answer.receiver, answer.sender, *item), []) for item in named.items()
        ]
        return [
            request
            for request in min(lists, key=len, default=[])
            if all(getattr(request, name) == value for name, value in named.items())
        ]


def _answers(
    statement: Statement, fitting: Sequence[_Sent]
) -> Iterator[tuple[_Sent | None, Answer]]:
    if statement.answer.kind == "CONTRL" and len({request.file for request in fitting}) == 1:
        yield from _answers_for_file(statement, fitting)
    elif len(fitting) == 1:
        yield fitting[0], _matched(statement.answer, fitting[0], statement.reasons)
    else:
        yield from ((None, answer) for answer in unmatched(statement))


def _answers_for_file(
    statement: Statement, file: Sequence[_Sent]
) -> Iterator[tuple[_Sent | None, Answer]]:
    counts = Counter(request.message_reference for request in file)
    names = ", ".join(repr(reference) for reference in list(statement.culprits)[:5])
    voided = StatedReason(
        REJECTED, f"void, since the file was rejected for a fault in message {names}"
    )
    for request in file:
        reasons = [*statement.reasons, *statement.culprits.get(request.message_reference, ())]
        if statement.answer.status is Status.REJECTED and not reasons:
            reasons = [voided]
        # If two messages share a reference, a position could be in either.
        traced = counts[request.message_reference] == 1
        yield request, _matched(statement.answer, request, reasons, traced=traced)
    if unknown := {name: found for name, found in statement.culprits.items() if name not in counts}:
        yield from ((None, answer) for answer in unmatched(evolve(statement, culprits=unknown)))


def _matched(
    answer: Answer, request: _Sent, reasons: Sequence[StatedReason], *, traced: bool = True
) -> Answer:
    tracer = Tracer(request.text if traced else "")
    return evolve(
        answer,
        interchange_reference=request.interchange_reference,
        message_reference=request.message_reference,
        document_number=request.document_number,
        reasons=tuple(map(tracer.reason, reasons)),
        matched=True,
    )

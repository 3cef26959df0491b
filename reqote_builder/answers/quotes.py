"""Reading a QUOTES."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ..edifact.segments import Segment, first
from .answer import Status
from .scanning import bare_answer, reference
from .statement import Statement

DOCUMENT_CODES = {"15001": "310", "15002": "Z29", "15003": "Z57", "15004": "Z74", "15005": "Z93"}


def quotes_statements(message: Sequence[Segment]) -> Iterator[Statement]:
    answer = evolve(
        bare_answer(message, Status.QUOTED),
        document_number=reference(message, "AAV"),
        quote_number=first(message, "BGM").value(3) or None,
    )
    kind = _pruefidentifikator(message)
    yield Statement(answer, use_case=kind and "3" + kind[1:])


def _pruefidentifikator(message: Sequence[Segment]) -> str | None:
    """Return the one in RFF+Z13. If that is garbled, BGM tells it too."""
    if (named := reference(message, "Z13")) in DOCUMENT_CODES:
        return named
    code = first(message, "BGM").value(2)
    return next((kind for kind, its_code in DOCUMENT_CODES.items() if its_code == code), None)

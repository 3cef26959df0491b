"""What follows from a quote's segments alone, whatever its file and its decimal mark.

The reader needs this, and so does a `Quote` that 0.3 pickled without it.
"""

from collections.abc import Sequence
from typing import Literal, TypedDict

from ..edifact.segments import Segment, first
from ..market.processes import (
    BILLING,
    CONFIGURATION,
    PROCESSES,
    TAKEOVER,
    TECHNOLOGY,
    VALUES,
    Process,
)
from .lookup import find_all, find_location, find_reference, segments_before
from .terms import settings_of, terms_of

Device = Literal[
    "meter", "transformer", "communication unit", "control unit", "gateway", "control box"
]

DOCUMENT_CODES = {
    TAKEOVER: "310",
    BILLING: "Z29",
    VALUES: "Z57",
    CONFIGURATION: "Z74",
    TECHNOLOGY: "Z93",
}
"""The BGM code of each process's quote."""
DEVICES: dict[str, Device] = {
    "9990001000649": "meter",
    "9990001000657": "transformer",
    "9990001000665": "communication unit",
    "9990001000673": "control unit",
    "9990001000772": "gateway",
    "9990001000780": "control box",
}
"""By their article numbers."""

_BY_PRICE_SHEET = "Z33"  # in IMD


class Facts(TypedDict):
    """Arguments for a `Quote`."""

    other_locations: tuple[str, ...]
    is_by_price_sheet: bool
    settings: tuple[tuple[str, str], ...]
    terms: bytes


def facts_of(message: Sequence[Segment], process: Process | None) -> Facts:
    return Facts(
        other_locations=_other_locations(message) if process is BILLING else (),
        is_by_price_sheet=process in (CONFIGURATION, TECHNOLOGY)
        or (process is BILLING and _BY_PRICE_SHEET in imd_codes(segments_before(message, "LIN"))),
        settings=tuple(settings_of(message).items()) if process is CONFIGURATION else (),
        terms=terms_of(message),
    )


def quoted_process(message: Sequence[Segment]) -> Process | None:
    """RFF+Z13 tells it. If that is garbled, the code in BGM does too."""
    named, code = find_reference(message, "Z13"), first(message, "BGM").value(2)
    by_code = (process for process, its_code in DOCUMENT_CODES.items() if its_code == code)
    return next((each for each in PROCESSES if each.quote == named), None) or next(by_code, None)


def device_in(position: Sequence[Segment], process: Process | None) -> Device | None:
    return DEVICES.get(position[0].value(4)) if process is TAKEOVER else None


def total_as_written(message: Sequence[Segment]) -> str:
    return first(message, "MOA", "97").value(2, 2)


def imd_codes(segments: Sequence[Segment]) -> list[str]:
    return [segment.value(3) for segment in segments if segment.tag == "IMD"]


def _other_locations(message: Sequence[Segment]) -> tuple[str, ...]:
    """RFF+Z18 names them. Before October 2023 it was RFF+AVE."""
    references = [*find_all(message, "RFF", "Z18"), *find_all(message, "RFF", "AVE")]
    ids = dict.fromkeys(each.value(2, 2) for each in references)  # each position may repeat them
    own = find_location(message)
    return tuple(id for id in ids if id and id != own)

"""What an answer says, before it is compared with the request."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from types import MappingProxyType

from attrs import frozen

from ..edifact.segments import Segment
from .answer import Answer

LAST_SEGMENT = -1


@frozen
class StatedReason:
    """A reason as the answer states it, with whatever helps to find the segment."""

    code: str
    summary: str
    remark: str = ""
    """The receiver's own words."""
    position: int | None = None
    """The segment's number in the message, or `LAST_SEGMENT`."""
    element: int | None = None
    component: int | None = None
    is_gap: bool = False
    """Whether a segment is missing after that position."""
    cited: Segment | None = None
    value: str | None = None
    at: datetime | None = None
    grid_operator: str | None = None
    passwords: Collection[str] = ()
    """What the answer repeats of a power of attorney, and we must not show."""
    decision_tree: str | None = None
    field: str | None = None
    """The step concerned, if the code alone tells it."""
    cure: str = ""
    earliest_start: datetime | None = None
    is_about_optional_product: bool = False


@frozen
class Statement:
    answer: Answer
    """Still without reasons."""
    reasons: Sequence[StatedReason] = ()
    by_message: Mapping[str, Sequence[StatedReason]] = MappingProxyType({})
    """For a CONTRL, the reasons that concern single messages, by their references."""
    use_case: str | None = None
    """For a quote, the Prüfidentifikator of the kind of request that it answers."""
    parties_agree: bool = True
    """Whether the message and its envelope name the same partners."""

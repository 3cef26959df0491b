"""What an answer says, before it is set beside the request."""

from collections.abc import Mapping, Sequence

from attrs import field, frozen

from ..edifact.segments import Segment
from .answer import Answer


@frozen
class StatedReason:
    """A reason, with whatever the answer offers to find the place."""

    code: str
    summary: str
    remark: str = field(default="", kw_only=True)
    position: int | None = field(default=None, kw_only=True)
    """The segment's number in the message; -1 stands for the last."""
    element: int | None = field(default=None, kw_only=True)
    component: int | None = field(default=None, kw_only=True)
    is_gap: bool = field(default=False, kw_only=True)
    """Whether the trouble is a segment that is missing after that position."""
    cited: Segment | None = field(default=None, kw_only=True)
    value: str | None = field(default=None, kw_only=True)
    decision_tree: str | None = field(default=None, kw_only=True)


@frozen
class Statement:
    answer: Answer
    """Still without reasons."""
    reasons: Sequence[StatedReason] = ()
    culprits: Mapping[str, Sequence[StatedReason]] = field(factory=dict, kw_only=True)
    """For a CONTRL, the reasons about single messages, by their references."""

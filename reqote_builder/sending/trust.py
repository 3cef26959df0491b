"""Whether a record tells all that was sent. A request that it hides would leave again."""

import os
from pathlib import Path

from ..answers.foreign_files import leading_type, type_in_name
from ..answers.lookup import is_other_type
from ..problems import ReqoteError
from ..tracking.sent_index import SentIndex

_MOST_NAMED = 20


def demand_trust(index: SentIndex) -> None:
    """Raise a `ReqoteError` if anything that cannot be read may hold a request."""
    doubts = [
        f"{name}: {why}"
        for name, why in sorted(index.unread)
        if _may_hold_a_request(Path(name), was_opened=name not in index.unopened)
    ]
    if not doubts:
        return
    more = [f"{len(doubts) - _MOST_NAMED} more cannot be read."] if doubts[_MOST_NAMED:] else []
    cure = (
        "A request in there would be sent again, so nothing was written. Restore each of these, "
        "or move it out of the record if it never left or was rejected."
    )
    raise ReqoteError("\n".join([*doubts[:_MOST_NAMED], *more, cure]))


def _may_hold_a_request(path: Path, *, was_opened: bool) -> bool:
    """The record may also hold a log, or the batch itself. Those stop nothing."""
    named = type_in_name(path.name)
    if named == "REQOTE":
        return True
    if not was_opened:
        # What is no file is a folder that cannot be listed, or a link that leads nowhere.
        return "REQOTE" in path.name or not os.path.isfile(path)  # noqa: PTH113 (never raises)
    found = leading_type(path)
    return found is not None and not is_other_type(found or named or "", ["REQOTE"])

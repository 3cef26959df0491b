"""`read` and `read_message`: from a file to its messages."""

from collections.abc import Iterable

from ..files.sources import Source
from ..interchange import Interchange
from ..message import Message
from ..problems import Rule, invalid_request, raise_errors
from .inspection import Inspection


def read(source: Source, *, waive: Iterable[str] = ()) -> Interchange:
    """Read a file (UNB to UNZ), or raise `InvalidRequest` with every error."""
    inspection = Inspection(source, waive)
    messages = _sound_messages(inspection)
    if not (envelope := inspection.envelope):
        raise invalid_request(
            Rule.SOURCE, "this is a bare message without UNB. Use read_message()."
        )
    return Interchange(
        messages, reference=envelope.reference, created_at=envelope.created_at, test=envelope.test
    )


def read_message(source: Source, *, waive: Iterable[str] = ()) -> Message:
    """Read a bare message (UNH to UNT), or raise `InvalidRequest` with every error."""
    inspection = Inspection(source, waive)
    messages = _sound_messages(inspection)
    if inspection.envelope:
        raise invalid_request(Rule.SOURCE, "this is a whole file with UNB. Use read().")
    return messages[0]


def _sound_messages(inspection: Inspection) -> list[Message]:
    messages = list(inspection)
    raise_errors(inspection.log.problems)
    return messages

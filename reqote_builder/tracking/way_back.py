"""From a row or an answer back to the request that it is about."""

from ..answers.answer import Answer, is_unasked
from ..problems import ReqoteError
from .results import Tracked
from .sent import Sent
from .sent_index import REFERENCES, SentIndex


def request_of(row: Tracked | Answer, index: SentIndex) -> Sent:
    """Raise a `ReqoteError` that says why, unless there is exactly one."""
    _demand_a_match(row)
    references = {name: getattr(row, name) for name in REFERENCES}
    fitting = [sent for sent in index.with_references(references) if _fits(row, sent)]
    name = f"document {row.document_number!r} of the file {row.interchange_reference!r}"
    if not fitting:
        raise ReqoteError(f"this outbox does not have {name}. Use the one that gave you the row.")
    if len({sent.fingerprint for sent in fitting}) > 1:
        why = "and a row from before 0.7 does not tell which it is about"
        raise ReqoteError(f"several messages are {name}, {why}. Track again for a fresh row.")
    if not fitting[0].is_request:
        raise ReqoteError(
            f"the answer is about {name}, which is an order or a decline, and no request. "
            "Pass the row that track() gives for its request."
        )
    return fitting[0]


def _demand_a_match(row: Tracked | Answer) -> None:
    answers = row.answers if isinstance(row, Tracked) else [row]
    if answers and is_unasked(answers[0]):
        raise ReqoteError(f"quote {answers[0].quote_number} came unasked, so it has no request.")
    if isinstance(row, Answer) and row.mismatch:
        raise ReqoteError(f"the answer fits no single request: its mismatch is {row.mismatch!r}.")
    if isinstance(row, Answer) and not row.matched:
        raise ReqoteError("the answer was not matched. Pass one that Outbox.match() returns.")


def _fits(row: Tracked | Answer, sent: Sent) -> bool:
    if row._fingerprint:
        return row._fingerprint == sent.fingerprint
    # The row was pickled before 0.7, so its public attributes must do.
    if isinstance(row, Answer):
        partners = row.receiver, row.sender
        return partners in ((sent.sender, sent.receiver), sent.envelope_partners)
    shared = "sender", "receiver", "location", "sent_at"
    return all(getattr(row, name) == getattr(sent, name) for name in shared)

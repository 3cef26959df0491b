"""What a user can close by hand: a request, a quote without one, or a received file."""

from collections.abc import Container, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from ..answers.answer import Answer
from ..normal_forms import normalized
from .deals import quote_key
from .filing import Filed

if TYPE_CHECKING:
    from ..tables.closed_list import ClosedList


class _ClosingKeys(Container[str]):
    """Every text by which the user could close something."""

    def __init__(self, filed: Filed) -> None:
        sent = [history.sent for history in filed.histories]
        self._numbers = {
            *(each.document_number for each in sent if each.is_request),
            *(quote_key(each.receiver, number) for each in sent for number in each.quote_numbers),
            *(quote_key(each.sender, each.quote_number) for each in filed.unmatched if each.quote),
        }
        self._files = set(map(_one_spelling, [*filed.paths, *(each.name for each in filed.unread)]))

    def __contains__(self, key: object) -> bool:
        return key in self._numbers or _one_spelling(str(key)) in self._files


def read_closed(path: Path, filed: Filed) -> "ClosedList":
    from ..tables.closed_list import read_closed_list  # the table readers take long to load

    return read_closed_list(path, _ClosingKeys(filed))


def without_closed_files(
    filed: Filed, closed: Iterable[str]
) -> tuple[list[Answer], set[tuple[str, str]]]:
    """Return the unmatched answers and the unread received files that are still to see to.

    To close a file closes its answers, in whichever other files they came again.
    """
    paths = set(map(_one_spelling, closed))

    def is_closed(*names: str | None) -> bool:
        return any(name and _one_spelling(name) in paths for name in names)

    unread = [each for each in filed.unread if not is_closed(each.path, each.name)]
    answers = {each for each in filed.unmatched if is_closed(each.file)}
    answers |= {each.reply for each in filed.unread.difference(unread) if each.reply}
    unmatched = [each for each in filed.unmatched if each not in answers]
    return unmatched, {(each.name, each.why) for each in unread if each.reply not in answers}


def _one_spelling(path: str) -> str:
    """Spell a path in one way, however Windows, macOS or a person has it."""
    return normalized("NFC", path).replace("\\", "/")

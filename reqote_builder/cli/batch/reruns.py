"""Finding the rows of a batch that an earlier run has written already."""

import re
from collections.abc import Collection, Iterator
from datetime import timedelta
from hashlib import blake2b
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from ...edifact.charset import ENCODING
from ...edifact.parser import segments_in
from ...files.folders import files_below
from ...market import times
from ...tracking.sent import Sent, SentIndex
from .. import output
from .plan import Plan, Waiting

DAYS_BACK = 30

_FILE_NAME = re.compile(r"REQOTE__(.+?_.+?)_([0-9]{8})_")


class Earlier(NamedTuple):
    """A message that an earlier run wrote for a row."""

    sent: Sent
    has_same_steps: bool


def written_before(plan: Plan, directory: Path) -> dict[int, Earlier]:
    """Return the earlier message for each row that has one. No message counts for two rows.

    A row with a document number is found by that number, and any other by its steps.
    """
    partners = {f"{each.batch.sender[0]}_{each.batch.receiver[0]}" for each in plan.messages}
    if not (paths := list(_recent_files(directory, partners))):
        return {}
    index = SentIndex(output.progress(paths, len(paths), "Comparing"))
    for name, why in sorted(index.unread):
        text = f"{name}: it does not count as written, since it cannot be read: {why}"
        output.remark(text, "yellow")
    by_number: dict[tuple[str, str | None], Waiting] = {}
    by_steps: dict[bytes, list[int]] = {}
    for message in reversed(plan.messages):  # so that the first row is the first to be popped
        if message.has_own_number:
            by_number[message.batch.receiver[0], message.document_number] = message
        else:
            by_steps.setdefault(_planned_steps(plan, message), []).append(message.row)
    found: dict[int, Earlier] = {}
    for sent in (sent for sent in index.messages if sent.test == plan.test):
        if numbered := by_number.get((sent.receiver, sent.document_number)):
            is_same = _steps(sent.text) == _planned_steps(plan, numbered)
            if is_same or numbered.row not in found:
                found[numbered.row] = Earlier(sent, is_same)
        elif rows := by_steps.get(_steps(sent.text)):
            found[rows.pop()] = Earlier(sent, has_same_steps=True)
    return found


def _recent_files(directory: Path, partners: Collection[str]) -> Iterator[Path]:
    """Choose by name alone, so that old files and those for other partners are never opened."""
    first_day = f"{times.now() - timedelta(days=DAYS_BACK):%Y%m%d}"
    for path in files_below(directory):
        name = _FILE_NAME.match(path.name)
        if name and name[2] >= first_day and unquote(name[1]) in partners:
            yield path


def _planned_steps(plan: Plan, message: Waiting) -> bytes:
    return _steps(plan.content(message).decode(ENCODING))


def _steps(text: str) -> bytes:
    """Return a digest of a message without its references and its time of creation."""
    kept = [
        segment.value(2) if segment.tag == "BGM" else segment.body
        for segment in segments_in(text)[1:-1]
        if not (segment.tag == "DTM" and segment.value(2) == "137")
    ]
    return blake2b(repr(kept).encode(), digest_size=16).digest()

"""Finding the rows of a batch that an earlier run has written already."""

import os
import re
from collections.abc import Collection, Iterator
from datetime import timedelta
from hashlib import blake2b
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from ...edifact.charset import ENCODING
from ...edifact.parser import segments_in
from ...files.folders import Found, names_below
from ...files.sources import load
from ...market import times
from ...problems import ReqoteError
from ...tracking.sent import Sent, SentFile
from .. import output
from .plan import Plan, Waiting

DAYS_BACK = 30

_FILE_NAME = re.compile(r"REQOTE__(.+?_.+?)_([0-9]{8})_")


class Earlier(NamedTuple):
    """A message that an earlier run wrote for a row."""

    path: str
    interchange_reference: str | None
    message_reference: str
    document_number: str | None
    has_same_steps: bool


def written_before(plan: Plan, directory: Path) -> dict[int, Earlier]:
    """Return the earlier message for each row that has one. No message counts for two rows.

    A row with a document number is found by that number, and any other by its steps.
    """
    partners = {f"{each.batch.sender[0]}_{each.batch.receiver[0]}" for each in plan.messages}
    if not (paths := list(_recent_files(directory, partners))):
        return {}
    by_number: dict[tuple[str, str | None], Waiting] = {}
    by_steps: dict[bytes, list[int]] = {}
    for message in reversed(plan.messages):  # so that the first row is the first to be popped
        if message.has_own_number:
            by_number[message.batch.receiver[0], message.document_number] = message
        else:
            by_steps.setdefault(_planned_steps(plan, message), []).append(message.row)
    found: dict[int, Earlier] = {}
    for path in output.progress(paths, len(paths), "Comparing"):
        for sent in _requests_in(path, test=plan.test):
            steps = _steps(sent.text)
            references = sent.interchange_reference, sent.message_reference, sent.document_number
            if numbered := by_number.get((sent.receiver, sent.document_number)):
                is_same = steps == _planned_steps(plan, numbered)
                if is_same or numbered.row not in found:
                    found[numbered.row] = Earlier(path, *references, is_same)
            elif rows := by_steps.get(steps):
                found[rows.pop()] = Earlier(path, *references, has_same_steps=True)
    return found


def _recent_files(directory: Path, partners: Collection[str]) -> Iterator[str]:
    """Choose by name alone, so that old files and those for other partners are never opened."""
    first_day = f"{times.now() - timedelta(days=DAYS_BACK):%Y%m%d}"
    for path in names_below(str(directory)):
        name = _FILE_NAME.match(path.rpartition(os.sep)[2])
        if name and name[2] >= first_day and unquote(name[1]) in partners:
            yield path


def _requests_in(path: str, *, test: bool) -> list[Sent]:
    try:
        file = SentFile(load(Found(path))[0])
    except (ReqoteError, OSError) as error:
        why = str(error)
    else:
        if not (why := file.damage):
            return [sent for sent in file.messages if sent.test == test]
    output.remark(f"{path}: it does not count as written, since it cannot be read: {why}", "yellow")
    return []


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

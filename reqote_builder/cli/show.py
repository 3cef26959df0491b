"""`reqote show`."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from ..answers.answer import ANSWER_TYPES
from ..answers.file import read_answer
from ..catalogue import guide_for
from ..checking.inspection import Inspection
from ..composition.explanation import explain
from ..composition.passwords import mask_segment
from ..edifact.parser import Parsed, frames, parse
from ..edifact.segments import first
from ..files.sources import Source, load
from ..guides.service import UNB, UNZ
from ..market.times import in_short
from ..problems import InvalidRequest, ReqoteError, errors_in
from . import options, output, phrases

_ENVELOPE = {definition.tag: definition.meaning for definition in (UNB, UNZ)}


@click.command()
@click.argument("file", type=options.FILE)
@options.as_json
@options.waive
def show(file: Path, as_json: bool, waive: Sequence[str]) -> None:
    """Explain a request segment by segment, or say what an answer holds.

    The JSON of a request is what `build` takes.

    \b
    Example:
      reqote show request.txt --json | reqote build -
    """
    source = options.source(file)
    try:
        parsed, _ = load(source, skip_preamble=True)
    except InvalidRequest:
        parsed = parse("")  # the inspection says why
    if first(parsed.segments(), "UNH").value(3) in ANSWER_TYPES:
        _show_answers(file, source, as_json)
        return
    inspection = Inspection(source, waive)
    requests = [message.to_dict() for message in inspection if as_json]
    ok = not errors_in(inspection.log.problems)
    if not as_json:
        for line in _explained(parsed):
            output.result(line)
    elif ok:
        output.as_json(requests if len(requests) > 1 else requests[0])
    for problem in inspection.log.problems:
        output.problem(problem, str(file))
    sys.exit(0 if ok else 1)


def _explained(parsed: Parsed) -> Iterator[str]:
    """Yield a line for each whole segment, whatever is wrong with the file."""
    for frame in frames(parsed.segments()):
        if meaning := _ENVELOPE.get(frame[0].tag):
            yield f"    {mask_segment(frame[0])}'  {meaning}"
        else:
            yield from explain(guide_for(frame), frame).split("\n")


def _show_answers(file: Path, source: Source, as_json: bool) -> None:
    try:
        answers = read_answer(source)
    except ReqoteError as error:
        output.fail(f"{file}: {error}")
    if as_json:
        output.as_json([answer.to_dict() for answer in answers])
        return
    if not answers:
        output.remark(f"{file}: it says nothing about a request.")
    for answer in answers:
        output.result(phrases.headline(answer), "red" if answer.status == "rejected" else "green")
        made = f" on {in_short(answer.created_at)}" if answer.created_at else ""
        test = ", marked as a test" if answer.test else ""
        output.result(f"  from {answer.sender} to {answer.receiver}{made}{test}")
        for reason in answer.reasons:
            output.result(f"  [{reason.code}] {reason}")
        for line in phrases.quote_lines(answer.quote) if answer.quote else ():
            output.result(f"  {line}")

"""`reqote show`."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from ..answers.answer import ANSWER_TYPES, Answer
from ..answers.file import read_answer, received_in
from ..answers.phrases import how_to_replace
from ..catalogue import guide_for
from ..checking.inspection import Inspection
from ..composition.explanation import explain
from ..composition.passwords import mask_segment
from ..edifact.parser import Parsed, frames, parse
from ..edifact.segments import Segment, first
from ..files.sources import Source, load
from ..guides.service import UNB, UNZ
from ..problems import InvalidRequest, ReqoteError, errors_in
from ..steps.wording import FOR_A_FILE
from ..tracking.sent import Sent, read_sent
from . import options, output
from .answer_lines import addressing, headline, quote_lines
from .order_lines import explain_without_guide, order_as_dict, order_lines

_ENVELOPE = {definition.tag: definition.meaning for definition in (UNB, UNZ)}
_OF_ANY_MESSAGE = ("UNB", "UNH", "BGM", "DTM", "NAD", "UNT", "UNZ")


@click.command()
@click.argument("file", type=options.FILE)
@options.as_json
@options.waive
def show(file: Path, as_json: bool, waive: Sequence[str]) -> None:
    """Explain a request or an order segment by segment, or say what an answer holds.

    The JSON of a request is what `build` takes.

    \b
    Example:
      reqote show request.txt --json | reqote build -
    """
    source = options.source(file)
    if problem := options.workbook_problem(source):
        output.fail(f"{file}: {problem}")
    try:
        parsed, _ = load(source, skip_preamble=True)
    except InvalidRequest:
        parsed = parse("")  # showing it as a request says why
    message_type = first(parsed.segments(), "UNH").value(3)
    try:
        if message_type in ("ORDERS", "IFTSTA") and (orders := _orders_in(source)):
            _show_orders(orders, parsed, as_json)
        elif message_type in ("ORDRSP", "IFTSTA") and (replies := _replies_in(source)):
            _show_answers(replies, as_json)
            _show_segments(parsed, as_json, explain_without_guide)
        elif message_type == "ORDRSP":
            output.remark(f"{file}: it says nothing about an order for a quote.")
            _show_answers([], as_json)
            _show_segments(parsed, as_json, explain_without_guide)
        elif message_type in ANSWER_TYPES:
            if not (answers := read_answer(source)) and not as_json:
                output.remark(f"{file}: it says nothing about a request.")
            _show_answers(answers, as_json)
        else:
            _show_request(file, source, parsed, as_json, waive)
    except ReqoteError as error:
        output.fail(f"{file}: {error}")


def _orders_in(source: Source) -> list[Sent]:
    messages, _, damage = read_sent(source)
    if (orders := [each for each in messages if each.answers_a_quote]) and damage:
        raise ReqoteError(damage)
    return orders


def _replies_in(source: Source) -> list[Answer]:
    """Return all answers of a file if one of them replies to an order."""
    said = received_in(source, in_inbox=True)
    if not any(each.is_reply for each in said):
        return []
    return [answer for each in said for answer in each.to_answers()]


def _show_request(
    file: Path, source: Source, parsed: Parsed, as_json: bool, waive: Sequence[str]
) -> None:
    inspection = Inspection(source, waive, FOR_A_FILE.on_the_command_line())
    if as_json:
        requests = [message.to_dict() for message in inspection]
        if not errors_in(inspection.log.problems):
            output.as_json(requests if len(requests) > 1 else requests[0])
    else:
        inspection.run()
    _show_segments(parsed, as_json, lambda message: explain(guide_for(message), message))
    for problem in inspection.log.problems:
        output.problem(problem, str(file))
    sys.exit(1 if errors_in(inspection.log.problems) else 0)


def _show_orders(orders: Sequence[Sent], parsed: Parsed, as_json: bool) -> None:
    if as_json:
        output.as_json([order_as_dict(order) for order in orders])
        return
    for order in orders:
        for line in order_lines(order):
            output.result(line)
    _show_segments(parsed, as_json, explain_without_guide)


def _show_answers(answers: Sequence[Answer], as_json: bool) -> None:
    if as_json:
        output.as_json([answer.to_dict() for answer in answers])
        return
    for answer in answers:
        output.result(headline(answer), "red" if answer.status == "rejected" else "green")
        output.result(addressing(answer.sender, answer.receiver, answer.created_at, answer.test))
        for reason in answer.reasons:
            output.result(f"  [{reason.code}] {reason}")
        if answer._confirmed_as:
            output.result(f"  {how_to_replace(*answer._confirmed_as)}")
        for line in quote_lines(answer.quote) if answer.quote else ():
            output.result(f"  {line}")


def _show_segments(
    parsed: Parsed, as_json: bool, explain_message: Callable[[Sequence[Segment]], str]
) -> None:
    """Print a line for each whole segment, whatever is wrong with the file.

    JSON has none, and neither has a file without any EDIFACT, such as a PDF.
    """
    if as_json or not any(each.tag in _OF_ANY_MESSAGE for each in parsed.segments()):
        return
    for frame in frames(parsed.segments()):
        if meaning := _ENVELOPE.get(frame[0].tag):
            output.result(f"    {mask_segment(frame[0])}'  {meaning}")
        else:
            for line in explain_message(frame).split("\n"):
                output.result(line)

"""`reqote match`."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from ..answers import phrases
from ..answers.answer import Answer, NotAnAnswer, is_unasked
from ..problems import ReqoteError
from ..tracking.lone_answers import LoneMatcher
from ..tracking.sent_index import SentIndex
from . import options, output
from .answer_lines import headline


@click.command()
@click.argument(
    "paths", metavar="ANSWER...", nargs=-1, required=True, type=options.FILE_OR_DIRECTORY
)
@options.sent
@options.as_json
def match(paths: Sequence[Path], sent: Path, as_json: bool) -> None:
    """Tell which sent request each answer is about, and what to fix.

    A directory stands for the files below it.

    \b
    Example:
      reqote match received --sent sent
    """
    index = SentIndex(options.with_progress(sent, "Indexing"))
    matcher = LoneMatcher(index)
    all_good, any_unknown, entries, named = True, False, [], set(paths)
    for file in options.files_in(paths):
        try:
            answers = matcher.match(options.source(file))
        except (ReqoteError, OSError) as error:
            # An inbox holds other types of message too.
            if file in named or not isinstance(error, NotAnAnswer):
                all_good = False
            output.remark(f"{file}: {error}", "red")
            continue
        if not answers:
            output.remark(f"{file}: it says nothing about a request.")
        for answer in answers:
            all_good &= answer.matched and answer.status != "rejected"
            any_unknown |= answer.mismatch == "unknown" and not is_unasked(answer)
            if as_json:
                entries.append(answer.to_dict() | {"file": str(file)})
            else:
                _print_answer(file, answer)
    if any_unknown:  # the request that was not found may be in one of these
        for name, why in sorted(index.unread):
            output.remark(f"{name}: this sent file was not read: {why}", "yellow")
    if as_json:
        output.as_json(entries)
    sys.exit(0 if all_good else 1)


def _print_answer(file: Path, answer: Answer) -> None:
    colour = "red" if answer.status == "rejected" else "green" if answer.matched else "yellow"
    output.result(f"{file}: {headline(answer)}", colour)
    for reason in answer.reasons:
        output.result(f"  [{reason.code}] {reason}")
    if answer.quote:
        output.result(f"  {phrases.prices(answer.quote)}")

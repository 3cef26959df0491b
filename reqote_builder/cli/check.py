"""`reqote check`."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click
from attrs import evolve

from ..checking import report as checking
from ..checking.report import Report, is_no_request, is_test_file
from ..edifact.charset import ENCODING
from ..problems import ReqoteError, Rule
from . import options, output

_ABOUT_THE_SAVED_FORM = (Rule.ENCODING, Rule.LAYOUT, Rule.NOTATION)


@click.command()
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=options.FILE_OR_DIRECTORY)
@options.as_json
@click.option("--contrl", is_flag=True, help="Print the CONTRL that a receiver would send.")
@options.waive
@options.strict
def check(
    paths: Sequence[Path], as_json: bool, contrl: bool, waive: Sequence[str], strict: bool
) -> None:
    """Check files as their receiver would. A directory stands for the files below it.

    \b
    Example:
      reqote check outbox
    """
    all_ok, entries, answers = True, [], []
    for file in options.files_in(paths):
        try:
            found = checking.check(options.source(file), waive=waive)
        except OSError as error:
            output.remark(f"{file}: it cannot be opened: {error.strerror}.", "red")
            all_ok = False
            continue
        report = evolve(found, problems=tuple(output.strictly(found.problems))) if strict else found
        answer = _contrl(file, report) if contrl else None
        all_ok &= report.ok and bool(answer or not contrl)
        if as_json:
            entry = {"file": str(file), **report.to_dict(), "test": is_test_file(report)}
            if contrl:
                entry["contrl"] = answer and answer.decode(ENCODING)
            entries.append(entry)
            continue
        answers += [[answer]] if answer else []
        for problem in report.problems:
            output.problem(problem, str(file), err=contrl)
        verdict, colour = _verdict(found, strict=strict)
        if is_test_file(report):
            verdict += " (it is marked as a test, so a receiver does not act on it)"
        (output.remark if contrl else output.result)(f"{file}: {verdict}", colour)
    if as_json:
        output.as_json(entries)
    elif answers:
        output.edifact(answers)
    sys.exit(0 if all_ok else 1)


def _verdict(report: Report, *, strict: bool) -> tuple[str, str]:
    rules = {problem.rule for problem in report.problems}
    if is_no_request(report):  # orders lie in the same folder
        return "no request, so it was not checked", "yellow"
    if not report.ok:
        return "would be rejected", "red"
    if strict and rules:
        return "not ok with --strict", "red"
    if Rule.NOT_IN_FORCE in rules:
        return "valid, but a receiver would not take its edition", "yellow"
    if not rules.isdisjoint(_ABOUT_THE_SAVED_FORM):
        return "valid, but a receiver would not take it as it is saved", "yellow"
    return ("ok, with warnings", "yellow") if rules else ("ok", "green")


def _contrl(file: Path, report: Report) -> bytes | None:
    try:
        return report.contrl()
    except ReqoteError as error:
        output.remark(f"{file}: {error}", "red")
        return None

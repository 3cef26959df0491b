"""`reqote check`."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from ..checking.inspection import Inspection
from ..checking.log import Log
from ..checking.report import Report
from ..edifact.charset import ENCODING
from ..problems import Problem, ReqoteError, Rule, as_errors, errors_in
from ..steps.wording import FOR_A_FILE
from ..tracking.sent import read_sent
from ..tracking.sent_index import why_unread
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
    """Check requests as their receiver would.

    A directory stands for the files below it. Orders and declines in it are passed over.

    \b
    Example:
      reqote check sent
    """
    all_ok, entries, contrls, passed_over, named = True, [], [], 0, set(paths)
    for file in options.files_in(paths):
        try:
            log = _inspect(file, waive)
        except OSError as error:
            problem = Problem.error(Rule.SOURCE, "", why_unread(error))
            output.remark(f"{file}: {problem}", "red")
            entries.append(_entry(file, Log(), [problem]) | ({"contrl": None} if contrl else {}))
            all_ok = False
            continue
        if file not in named and _holds_only_orders(file, log):
            passed_over += 1
            continue
        problems = as_errors(log.problems) if strict else log.problems
        answer = _contrl(file, log) if contrl else None
        all_ok &= not errors_in(problems) and bool(answer or not contrl)
        if as_json:
            entry = _entry(file, log, problems)
            entries.append(
                entry | ({"contrl": answer and answer.decode(ENCODING)} if contrl else {})
            )
            continue
        contrls += [[answer]] if answer else []
        for problem in problems:
            output.problem(problem, str(file), err=contrl)
        verdict, colour = _verdict(log, strict=strict)
        if log.is_test_file:
            verdict += " (it is marked as a test, so a receiver does not act on it)"
        (output.remark if contrl else output.result)(f"{file}: {verdict}", colour)
    if passed_over:
        output.remark(f"Orders and declines, which are not checked: {passed_over}.")
    if as_json:
        output.as_json(entries)
    elif contrls:
        output.edifact(contrls)
    sys.exit(0 if all_ok else 1)


def _inspect(file: Path, waive: Sequence[str]) -> Log:
    source = options.source(file)
    if problem := options.workbook_problem(source):
        log = Log()
        log.problems.add(problem)
        return log
    return Inspection(source, waive, FOR_A_FILE.on_the_command_line()).run()


def _holds_only_orders(file: Path, log: Log) -> bool:
    if not _is_no_request(log):
        return False
    messages, _, damage = read_sent(file)
    return not damage and all(each.answers_a_quote for each in messages)


def _is_no_request(log: Log) -> bool:
    return bool(log.faulty_types) and log.faulty_types <= {"ORDERS", "IFTSTA"}


def _entry(file: Path, log: Log, problems: Sequence[Problem]) -> dict[str, object]:
    return {"file": str(file), **Report(tuple(problems), log).to_dict(), "test": log.is_test_file}


def _verdict(log: Log, *, strict: bool) -> tuple[str, str]:
    rules = {problem.rule for problem in log.problems}
    if _is_no_request(log):
        return "no request, so it was not checked", "yellow"
    if errors_in(log.problems):
        return "would be rejected", "red"
    if strict and rules:
        return "not ok with --strict", "red"
    if Rule.NOT_IN_FORCE in rules:
        return "valid, but a receiver would not take its edition", "yellow"
    if not rules.isdisjoint(_ABOUT_THE_SAVED_FORM):
        return "valid, but a receiver would not take it as it is saved", "yellow"
    return ("ok, with warnings", "yellow") if rules else ("ok", "green")


def _contrl(file: Path, log: Log) -> bytes | None:
    try:
        return Report((), log).contrl()
    except ReqoteError as error:
        output.remark(f"{file}: {error}", "red")
        return None

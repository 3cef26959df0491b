"""The commands that only look: `check`, `show`, `match` and `products`."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click
from attrs import asdict

import reqote_builder as reqote

from ..checking.inspection import Inspection
from ..checking.overview import overview
from ..files.sources import LARGEST_SOURCE, Source
from . import options, output

MISMATCHES = {
    "unknown": "no sent request has these references. Is its file among the sent ones?",
    "ambiguous": "several sent requests have these references. Give each request its own.",
    "parties": "its envelope and its message name different partners. Ask the MSB.",
    "test": "it is marked as a test, but the request was live. Ask the MSB for a live answer.",
    "use-case": "it is a quote for another use case than the request's. Ask the MSB.",
}


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.FILE)
@options.as_json
@click.option("--contrl", is_flag=True, help="Print the CONTRL that a receiver would send.")
@options.waive
def check(files: Sequence[Path], as_json: bool, contrl: bool, waive: Sequence[str]) -> None:
    """Check files as their receiver would.

    \b
    Example:
      reqote check outbox/*.txt
    """
    all_ok, entries, answers = True, [], []
    for file in files:
        report = reqote.check(_source(file), waive=waive)
        answer = _contrl(file, report) if contrl else None
        all_ok &= report.ok and bool(answer or not contrl)
        if as_json:
            entry = {
                "file": str(file),
                "ok": report.ok,
                "problems": [*map(asdict, report.problems)],
            }
            entries.append(
                entry | ({"contrl": answer and answer.decode("latin-1")} if contrl else {})
            )
            continue
        answers += [[answer]] if answer else []
        for problem in report.problems:
            output.problem(problem, str(file), err=contrl)
        verdict = (f"{file}: ok", "green") if report.ok else (f"{file}: would be rejected", "red")
        (output.remark if contrl else output.result)(*verdict)
    if as_json:
        output.as_json(entries)
    elif answers:
        output.edifact(answers)
    sys.exit(0 if all_ok else 1)


@click.command()
@click.argument("file", type=options.FILE)
@options.as_json
@options.waive
def show(file: Path, as_json: bool, waive: Sequence[str]) -> None:
    """Show each segment beside its meaning, or the requests as JSON for `build`.

    \b
    Example:
      reqote show request.txt --json | reqote build -
    """
    source = _source(file)
    inspection = Inspection(source, waive)
    requests = [message.to_dict() for message in inspection if as_json]
    problems = list(inspection.log.problems)
    ok = all(problem.severity != "error" for problem in problems)
    if not as_json:
        for line in overview(source):
            output.result(line)
    elif ok:
        output.as_json(requests if len(requests) > 1 else requests[0])
    for problem in problems:
        output.problem(problem, str(file))
    sys.exit(0 if ok else 1)


@click.command()
@click.argument("files", metavar="ANSWER...", nargs=-1, required=True, type=options.FILE)
@click.option(
    "--sent",
    required=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The directory with the files that were sent.",
)
@options.as_json
def match(files: Sequence[Path], sent: Path, as_json: bool) -> None:
    """Tell which sent request each answer is about, and what to fix.

    \b
    Example:
      reqote match inbox/*.txt --sent outbox
    """
    paths = [path for path in sent.rglob("[!.]*") if path.is_file()]
    outbox = reqote.Outbox(output.progress(paths, len(paths), "Indexing"))
    all_good, entries = True, []
    for file in files:
        try:
            answers = outbox.match(_source(file))
        except reqote.ReqoteError as error:
            output.remark(f"{file}: {error}", "red")
            all_good = False
            continue
        if not answers:
            output.remark(f"{file}: it says nothing about a request.")
        for answer in answers:
            all_good &= answer.matched and answer.status != "rejected"
            if as_json:
                entries.append({"file": str(file), **answer.to_dict()})
            else:
                _print_answer(file, answer)
    if as_json:
        output.as_json(entries)
    sys.exit(0 if all_good else 1)


@click.command()
@click.argument("words", metavar="[WORD]...", nargs=-1)
def products(words: Sequence[str]) -> None:
    """List the product codes, or those that have every WORD.

    \b
    Example:
      reqote products steuerbox
    """
    if not (found := reqote.products.search(" ".join(words))):
        output.fail(f"No product in version {reqote.products.version} of the list has these words.")
    for product in found:
        terms = [
            f"chapter {', '.join(product.chapters)}",
            ", ".join(product.levels),
            product.roles and f"by {', '.join(product.roles)}",
            product.threshold_chapter and f"thresholds from {product.threshold_chapter}",
        ]
        output.result(f"{product.code}  {product.name} ({'; '.join(str(t) for t in terms if t)})")


def _source(file: Path) -> Source:
    return sys.stdin.buffer.read(LARGEST_SOURCE + 1) if file == options.STANDARD_INPUT else file


def _contrl(file: Path, report: reqote.Report) -> bytes | None:
    try:
        return report.contrl()
    except reqote.ReqoteError as error:
        output.remark(f"{file}: {error}", "red")
        return None


def _print_answer(file: Path, answer: reqote.Answer) -> None:
    references = {
        "document": answer.document_number,
        "interchange": answer.interchange_reference,
        "message": answer.message_reference,
        "quote": answer.quote_number,
    }
    named = "".join(f", {name} {value}" for name, value in references.items() if value)
    note = "" if not answer.mismatch else f" (not matched: {MISMATCHES[answer.mismatch]})"
    colour = "red" if answer.status == "rejected" else "green" if answer.matched else "yellow"
    output.result(f"{file}: {answer.kind} {answer.status}{named}{note}", colour)
    for reason in answer.reasons:
        output.result(f"  [{reason.code}] {reason}")

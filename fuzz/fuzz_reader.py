"""Fuzz the readers with atheris. See docs/development.md."""

import gzip
import io
import json
import re
import sys
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from zipfile import ZipFile

import atheris

with atheris.instrument_imports(include=["reqote_builder"]):
    import reqote_builder as reqote
    from reqote_builder import testing
    from reqote_builder.answers import phrases
    from reqote_builder.cli.answer_lines import quote_lines  # the command imports all readers
    from reqote_builder.cli.status import sheets
    from reqote_builder.cli.status.entries import list_entries
    from reqote_builder.files.sources import GZIP_MARK
    from reqote_builder.tables.template_workbook import template_workbook
    from reqote_builder.tables.workbook_rows import WorkbookRows
    from reqote_builder.tables.xlsx import Workbook


def renumbered(number: int, sample: Path) -> reqote.Interchange:
    """The samples share their references, so an answer would fit several."""
    data = reqote.read(sample).messages[0].to_dict() | {"document_number": f"D{number}"}
    return reqote.Interchange(reqote.from_dict(data), reference=f"F{number}")


SAMPLES = sorted(Path(__file__).parent.parent.glob("tests/stored/*/*.txt"))
SENT = [renumbered(number, sample) for number, sample in enumerate(SAMPLES)]
AT = datetime.now(UTC)
QUOTED = [SENT[index] for index in (0, 1, 4, 6, 8)]  # one of each use case
QUOTES = [testing.quote(sent) for sent in QUOTED]


def order_for(answer: reqote.Answer, number: int = 0) -> reqote.Order:
    builder = reqote.accept(answer).document_number(f"O{number}")
    if answer.quote and answer.quote.pruefidentifikator == "15001":
        builder = builder.contact("Technik", phone="+4930")
    if answer.quote and answer.quote.pruefidentifikator == "15003":
        builder = builder.delivery("once")
    return builder.build()


ORDERS = [order_for(reqote.read_answer(quote)[0], n) for n, quote in enumerate(QUOTES)]
OUTBOX = reqote.Outbox([*SENT, *ORDERS])

with ZipFile(io.BytesIO(template_workbook(reqote.MsbBilling, None))) as book:
    PARTS = {name: book.read(name) for name in book.namelist()}
FUZZED_PARTS = [
    "xl/worksheets/sheet1.xml",
    "xl/worksheets/sheet2.xml",
    "xl/styles.xml",
    "xl/workbook.xml",
]
PARTS["xl/styles.xml"] = (
    b'<styleSheet><numFmts><numFmt numFmtId="9" formatCode="\\A-00;0.0;[Red]General;@"/></numFmts>'
    b'<cellXfs><xf/><xf numFmtId="9"/><xf numFmtId="14"/></cellXfs></styleSheet>'
)
PARTS["xl/worksheets/sheet1.xml"] = (
    b'<worksheet><row><c t="str"><v>start</v></c><c t="str"><v>document_number</v></c></row>'
    b'<row r="2" hidden="1"><c r="A2" s="2"><v>46419.5</v></c><c s="1"><f/><v>17</v></c></row>'
    b'<row><c t="d"><v>2027-02-01T00:00Z</v></c></row><mergeCell ref="B2:B3"/></worksheet>'
)


def answers_to(sent: reqote.Interchange | reqote.Order) -> list[bytes]:
    answers = []
    writers = [
        lambda: reqote.check(sent.to_bytes().replace(b"RFF+", b"RFF++")).contrl(),
        lambda: testing.acknowledgement(sent),
        lambda: testing.rejection(sent, "Z16"),
        lambda: testing.quote(sent, "1.5"),
        lambda: testing.quote(sent, asked=False),
        lambda: testing.confirmation(sent),
        *(partial(testing.refusal, sent, code) for code in ("A02", "A04", "A07", "Z32")),
    ]
    for write in writers:
        with suppress(reqote.ReqoteError):  # not every message can get every answer
            answers.append(write())
    return answers


def seed(corpus: Path) -> None:
    corpus.mkdir(exist_ok=True)
    files = [sample.read_bytes() for sample in SAMPLES]
    files += [order.to_bytes() for order in ORDERS]
    files += [answer for sent in [*SENT, *ORDERS] for answer in answers_to(sent)]
    files += [bytes([number]) + PARTS[name] for number, name in enumerate(FUZZED_PARTS)]
    files.append(QUOTES[0].replace(b"QUOTES", b"MSCONS"))
    for number, data in enumerate([*files, gzip.compress(files[0])]):
        (corpus / f"seed{number}").write_bytes(data)


def try_as_request(data: bytes) -> None:
    report = reqote.check(data)
    if not data.startswith(GZIP_MARK):
        assert reqote.check(gzip.compress(data)) == report
    outbox, contrls = reqote.Outbox([data, QUOTED[1]]), []
    with suppress(reqote.ReqoteError):
        contrls.append(report.contrl())
        outbox.match(contrls[0])  # unlike track, this also traces into a file that is cut off
    outbox.track([*contrls, QUOTES[1]], at=AT)
    if not report.ok:
        return
    try:
        messages = reqote.read(data).messages
    except reqote.InvalidRequest:
        messages = (reqote.read_message(data),)
    for message in messages:
        message.explain()
        assert reqote.from_dict(message.to_dict()).request == message.request
        assert reqote.read_message(message.to_edifact()) == message


def try_as_answer(data: bytes) -> None:
    with suppress(reqote.ReqoteError):
        for answer in reqote.read_answer(data) + OUTBOX.match(data):
            json.dumps(answer.to_dict())
            if answer.quote:
                assert all([phrases.prices(answer.quote), *quote_lines(answer.quote)])
                for build in (partial(order_for, answer), reqote.decline(answer, "A01").build):
                    with suppress(reqote.InvalidRequest):
                        assert "orders=1" in repr(reqote.Outbox(build()))
    tracking = OUTBOX.track([data, *QUOTES], at=AT)
    sheets.for_workbook(list_entries(tracking, AT, {}))
    shared = OUTBOX.track([data, *QUOTES], at=AT, shared_inbox=True)
    # An answer that follows another type of message is the one thing that may be missed.
    has_several = len(re.findall(rb"U\W*N\W*H", data)) > 1 or data.startswith(GZIP_MARK)
    assert shared.requests == tracking.requests or (shared.skipped and has_several)
    assert set(shared.unmatched) <= set(tracking.unmatched)
    assert set(shared.unread) <= set(tracking.unread)
    if not tracking.unread and not data.startswith(GZIP_MARK):
        assert OUTBOX.track([*QUOTES, gzip.compress(data), data], at=AT) == tracking


def try_as_part(name: str, data: bytes) -> None:
    with ZipFile(file := io.BytesIO(), "w") as book:
        for part, content in (PARTS | {name: data}).items():
            book.writestr(part, content)
    with suppress(reqote.ReqoteError):
        rows = WorkbookRows(Workbook(file, 2**20), None, ())
        assert len(list(rows)) == rows.count(0) and all(rows.remarks())


def try_one(data: bytes) -> None:
    """A small first byte names the part of a workbook that the rest replaces."""
    if data and data[0] < len(FUZZED_PARTS):
        try_as_part(FUZZED_PARTS[data[0]], data[1:])
    else:
        try_as_request(data)
        try_as_answer(data)


if __name__ == "__main__":
    seed(Path(sys.argv[1]))
    atheris.Setup(sys.argv, try_one)
    atheris.Fuzz()

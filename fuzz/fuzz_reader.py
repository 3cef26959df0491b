"""Fuzz the readers with atheris. See docs/development.md."""

import gzip
import json
import sys
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["reqote_builder"]):
    import reqote_builder as reqote
    from reqote_builder import testing
    from reqote_builder.cli import phrases  # the command imports all readers
    from reqote_builder.files.sources import GZIP_MARK


def renumbered(number: int, sample: Path) -> reqote.Interchange:
    """The samples share their references, so an answer would fit several."""
    data = reqote.read(sample).messages[0].to_dict() | {"document_number": f"D{number}"}
    return reqote.Interchange(reqote.from_dict(data), reference=f"F{number}")


SAMPLES = sorted(Path(__file__).parent.parent.glob("tests/stored/*/*.txt"))
SENT = [renumbered(number, sample) for number, sample in enumerate(SAMPLES)]
OUTBOX = reqote.Outbox(SENT)
OTHER_ANSWER = testing.quote(SENT[1])
AT = "2026-11-02"


def answers_to(sent: reqote.Interchange) -> list[bytes]:
    answers = []
    writers = [
        lambda: reqote.check(sent.to_bytes().replace(b"RFF+", b"RFF++")).contrl(),
        lambda: testing.acknowledgement(sent),
        lambda: testing.rejection(sent, "Z16"),
        lambda: testing.quote(sent, "1.5"),
        lambda: testing.refusal(sent, "A02"),
        lambda: testing.refusal(sent, "A07"),
    ]
    for write in writers:
        with suppress(reqote.ReqoteError):  # not every request can get every answer
            answers.append(write())
    return answers


def seed(corpus: Path) -> None:
    corpus.mkdir(exist_ok=True)
    files = [sample.read_bytes() for sample in SAMPLES]
    files += [answer for sent in SENT for answer in answers_to(sent)]
    for number, data in enumerate([*files, gzip.compress(files[0])]):
        (corpus / f"seed{number}").write_bytes(data)


def try_as_request(data: bytes) -> None:
    report = reqote.check(data)
    if not data.startswith(GZIP_MARK):
        assert reqote.check(gzip.compress(data)) == report
    outbox, contrls = reqote.Outbox([data]), []
    with suppress(reqote.ReqoteError):
        contrls.append(report.contrl())
        outbox.match(contrls[0])  # unlike track, this also traces into a file that is cut off
    outbox.track(contrls, at=AT)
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
                assert all([phrases.prices(answer.quote), *phrases.quote_lines(answer.quote)])
    tracking = OUTBOX.track([data, OTHER_ANSWER], at=AT)
    if not tracking.unread and not data.startswith(GZIP_MARK):
        assert OUTBOX.track([OTHER_ANSWER, gzip.compress(data), data], at=AT) == tracking


def try_one(data: bytes) -> None:
    try_as_request(data)
    try_as_answer(data)


if __name__ == "__main__":
    seed(Path(sys.argv[1]))
    atheris.Setup(sys.argv, try_one)
    atheris.Fuzz()

"""Fuzz the readers with atheris. See docs/development.md."""

import sys
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["reqote_builder"]):
    import reqote_builder as reqote


OUTBOX = reqote.Outbox(Path(__file__).parent.parent.glob("tests/stored/*/*.txt"))


def try_one(data: bytes) -> None:
    with suppress(reqote.ReqoteError):
        reqote.read_answer(data)
        OUTBOX.match(data)
    report = reqote.check(data)
    with suppress(reqote.ReqoteError):
        reqote.Outbox([data]).match(report.contrl())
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


if __name__ == "__main__":
    atheris.Setup(sys.argv, try_one)
    atheris.Fuzz()

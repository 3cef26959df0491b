"""Requests, quotes and orders on given days of October 2026. The 5th is a Monday."""

import re

import reqote_builder as reqote
from reqote_builder import testing


def on(day, time="09:00"):
    return f"2026-10-{day:02}T{time}Z"


def ask(builder, number, day, **options):
    message = builder.document_number(number).created_at(on(day)).build()
    return reqote.Interchange(message, reference=f"F{number}", created_at=on(day), **options)


def with_number(quote, number):
    return re.sub(rb"(?<=BGM\+...\+)\w+", number.encode(), quote, count=1)


def quote(file, number, day, price=None, **options):
    return with_number(testing.quote(file, price, created_at=on(day, "10:00"), **options), number)


def accept(quoted):
    """Return a builder with the steps that this type of order needs."""
    builder = reqote.accept(quoted)
    match quoted.quote.pruefidentifikator:
        case "15001":
            return builder.contact("Technik", phone="+49305550100")
        case "15003":
            return builder.delivery("once")
    return builder


def order(quote, number, day):
    (answer,) = reqote.read_answer(quote)
    return accept(answer).document_number(number).created_at(on(day, "11:00")).build()


def decline(quote, number, day):
    builder = reqote.decline(reqote.read_answer(quote)[0], "A02")
    return builder.document_number(number).created_at(on(day, "11:00")).build()


def reply(make, file, day, *code):
    return make(file, *code, created_at=on(day, "12:00"))


def contrl_for(file, moment, verdict="4+26+UNB"):
    """By default it says that the file's reference was used before."""
    _, _, us, msb, _, reference, *more = file.to_bytes().decode().split("'")[1].split("+")
    day, time = re.sub(r"\D", "", str(moment))[2:8], re.sub(r"\D", "", str(moment))[8:12]
    header = "+".join(["UNB", "UNOC:3", msb, us, f"{day}:{time}", "C1", *more])
    uci = f"UCI+{reference}+{us}+{msb}+{verdict}"
    return f"{header}'UNH+1+CONTRL:D:3:UN:2.0b'{uci}'UNT+3+1'UNZ+1+C1'".encode()


def track(files, answers, day, closed=()):
    return reqote.Outbox(files).track(answers, at=on(day, "14:00"), closed=closed)


def rows(tracking):
    return [*tracking.requests, *tracking.unasked]

"""A clerk's desk, on which requests, quotes and orders pile up day by day."""

from datetime import timedelta
from itertools import count

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.requests import utc
from tests.support.stories import accept, with_number

FIRST_DAY = utc("2026-10-05T09:00")


class Desk:
    """Days count from Monday, 2026-10-05. Requests are A1, A2, ..., and so on for Q and O."""

    def __init__(self):
        self.sent, self.received = [], []
        self._numbers = {letter: count(1) for letter in "AQO"}

    def _next(self, letter):
        return f"{letter}{next(self._numbers[letter])}"

    def ask(self, builder, day):
        message = builder.document_number(self._next("A")).build()
        self.sent.append(reqote.Interchange(message, created_at=FIRST_DAY + timedelta(day)))
        return self.sent[-1]

    def quote(self, file, day, price=None, *, asked=True, covering=None):
        moment = FIRST_DAY + timedelta(day, hours=1)
        data = testing.quote(file, price, asked=asked, created_at=moment)
        if covering:
            data = data.replace(b"UNS+S", f"RFF+Z18:{covering}'UNS+S".encode())
        self.received.append(with_number(data, self._next("Q")))
        return self.received[-1]

    def quote_unasked(self, builder, day, price=None):
        return self.quote(reqote.Interchange(builder.build()), day, price, asked=False)

    def order(self, quote, day, reply=testing.confirmation, **steps):
        builder = accept(reqote.read_answer(quote)[0]).document_number(self._next("O"))
        for step, value in steps.items():
            builder = getattr(builder, step)(value)
        self._send(builder, day, reply)

    def decline(self, quote, day, reply=testing.acknowledgement):
        builder = reqote.decline(reqote.read_answer(quote)[0], "A02")
        self._send(builder.document_number(self._next("O")), day, reply)

    def _send(self, builder, day, reply):
        self.sent.append(builder.created_at(FIRST_DAY + timedelta(day, hours=2)).build())
        if reply:
            moment = FIRST_DAY + timedelta(day, hours=3)
            self.received.append(reply(self.sent[-1], created_at=moment))

    def track(self, day, closed=()):
        at = FIRST_DAY + timedelta(day, hours=5)
        return reqote.Outbox(self.sent).track(self.received, at=at, closed=closed)


def is_clear(row):
    return row.todo == "order" and not row.warnings

"""Weeks of traffic between a nightly script and an untidy MSB, with a record of the truth.

Each location is wanted once. The MSB is late, quotes twice, sends a quote again, quotes unasked,
rejects and refuses, often all in one minute, and takes every order that reaches it. The sender
bundles requests, runs a batch or the script twice, asks again, tries things out with test files
and closes rows. Its gateway loses some files and delivers others twice.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import count
from random import Random

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    ESA,
    GAS_THEM,
    GAS_US,
    TAKEOVER,
    utc,
)
from tests.support.stories import accept, contrl_for, with_number

FIRST_DAY = utc("2026-10-05T06:00")
TEMPLATES = [
    (TAKEOVER, "metering_location"),
    (TAKEOVER.sender(GAS_US).receiver(GAS_THEM), "metering_location"),
    (BILLING, "market_location"),
    (BILLING, "market_location"),
    (ESA, "market_location"),
    (CONFIGURATION, "controllable_resource"),
    (CHANGE, "metering_location"),
]
REFUSALS = {"17001": "Z32", "17007": "A09", "17131": "A01", "17011": "A01"}


@dataclass
class TrueQuote:
    wish: tuple
    """Its location, and whether it is a test."""
    request: str | None
    quote: reqote.Quote
    made_at: object
    orders: list = field(default_factory=list)


@dataclass
class TrueOrder:
    order: reqote.Order
    quote: TrueQuote
    fate: str = "under way"
    """Or "lost", "turned down" or "taken"."""
    has_only_a_26: bool = False


class Market:
    def __init__(self, seed, locations=14):
        self.dice, self.day, self.clock = Random(seed), 0, FIRST_DAY
        self.sent, self.received, self.closed = {}, [], set()
        self.quotes, self.orders, self.starts, self.lost_requests = {}, {}, {}, []
        self._agenda, self._numbers, self._delivered = defaultdict(list), count(1), set()
        self._builders, self._times_asked, self._yesterday = {}, defaultdict(int), []
        for number in range(locations):
            template, id_type = TEMPLATES[number % len(TEMPLATES)]
            location = testing.identifier(id_type, number)
            self._builders[location] = template.location(location)
            if template is BILLING and self._chance(0.6):
                self._later(self.dice.randrange(9), self._quote_unasked, location)
            if self._chance(0.2):
                self._later(self.dice.randrange(3), self._ask, [location], True)
        for place in range(len(TEMPLATES)):
            self._later(
                self.dice.randrange(4), self._ask, list(self._builders)[place :: len(TEMPLATES)]
            )

    def nights(self, days):
        """Yield what `track` says each night, before the script acts on it."""
        for self.day in range(days):
            self.clock = FIRST_DAY + timedelta(days=self.day)
            while acts := self._agenda.pop(self.day, None):
                for act, arguments in acts:
                    act(*arguments)
            self.clock = FIRST_DAY + timedelta(days=self.day, hours=12)
            outbox = reqote.Outbox(list(self.sent.values()))
            tracking = outbox.track(self.received, at=self.clock, closed=self.closed)
            yield tracking
            self._run_the_script([*tracking.requests, *tracking.unasked])

    def _chance(self, share):
        return self.dice.random() < share

    def _now(self):
        self.clock += timedelta(minutes=self.dice.choice([0, 0, 1]))
        return self.clock

    def _later(self, days, act, *arguments):
        self._agenda[self.day + days].append((act, arguments))

    def _say(self, make, *arguments):
        self.received.append(make(*arguments, created_at=self._now()))

    # The sender

    def _run_the_script(self, rows):
        safe = [row for row in rows if is_to_order(row) and not row.warnings]
        stale = self._yesterday if self._chance(0.2) else []  # a worker that hung for a day
        self._yesterday = [row for row in safe if self._chance(0.7)]
        for row in [*self._yesterday, *self._yesterday[:1], *stale]:
            self._answer(row)
        for row in rows:
            is_stuck = row.todo in ("mend", "remind") and not row.order
            is_lost = (
                row.todo == "remind"
                and row.order
                and self.orders[row.order.document_number].fate == "lost"
            )
            if is_lost and row.document_number and self._chance(0.3):
                self.closed.add(row.document_number)
                is_stuck = True
            if is_stuck and not row.test and self._times_asked[row.location] < 3:
                self._later(1, self._ask, [row.location])
                self._times_asked[row.location] += 1

    def _ask(self, locations, test=False):
        messages = []
        for location in locations:
            number = next(self._numbers)
            builder = (
                self._builders[location]
                .document_number(f"A{number}")
                .message_reference(f"M{number}")
            )
            if self._chance(0.3) and "contact" in repr(builder):
                builder = builder.contact("Andere", email="a@example.org")
            if self._chance(0.15) and "window" not in repr(builder):
                builder = builder.start("2027-03-01")
            messages.append(builder.build())
            self.starts[f"A{number}"] = getattr(messages[-1].request, "start", None)
        bundles = [messages] if self._chance(0.5) else [[each] for each in messages]
        for bundle in bundles * (2 if self._chance(0.15) else 1):
            reference = f"F{next(self._numbers)}"
            file = reqote.Interchange(
                bundle, reference=reference, created_at=self._now(), test=test
            )
            self.sent[file.filename] = file
            if self._chance(0.08):
                self.lost_requests.append(file)
            else:
                self._later(0, self._on_request, file)

    def _answer(self, row):
        prices = row.quote.positions[0].prices
        is_dear = row.quote.pruefidentifikator == "15002" and prices[0].amount > 4
        order = (
            (reqote.decline(row, "A03") if is_dear else accept(row)).created_at(self._now()).build()
        )
        if order.filename in self.sent:
            return  # as `write` would refuse it
        self.sent[order.filename] = order
        if order.document_number not in self.orders:
            true = self.orders[order.document_number] = TrueOrder(
                order, self.quotes[order.quote_number]
            )
            true.quote.orders.append(true)
        true = self.orders[order.document_number]
        if self._chance(0.15) and true.order is order:
            true.fate = "lost"
        else:
            true.fate = "under way" if true.fate == "lost" else true.fate
            for _ in range(2 if self._chance(0.15) else 1):
                self._later(1, self._on_order, true, order)

    # The MSB

    def _on_request(self, file):
        if self._chance(0.1):
            self._say(testing.rejection, file)
            return
        self._acknowledge(file)
        for message in file.messages:
            alone = reqote.Interchange(message, test=file.test)
            if message.pruefidentifikator != "35001" and self._chance(0.1):
                self._later(self.dice.randrange(3), self._say, testing.refusal, alone, "A02")
                continue
            days = self.dice.randint(8, 12) if self._chance(0.3) else self.dice.randrange(3)
            self._later(days, self._quote, alone)
            if self._chance(0.3):
                self._later(days + self.dice.randrange(4), self._quote, alone)

    def _acknowledge(self, file):
        if GAS_THEM in file.filename:
            self.received.append(contrl_for(file, self._now(), "7"))
        else:
            self._say(testing.acknowledgement, file)

    def _quote_unasked(self, location):
        self._quote(reqote.Interchange(self._builders[location].build()), asked=False)

    def _quote(self, file, asked=True):
        (message,) = file.messages
        number, price = f"Q{next(self._numbers)}", self.dice.randint(1, 9)

        def send():
            data = testing.quote(file, price, asked=asked, created_at=self._now())
            self.received.append(with_number(data, number))

        send()
        wish, request = (
            (message.request.location, file.test),
            message.document_number if asked else None,
        )
        self.quotes[number] = TrueQuote(
            wish, request, reqote.read_answer(self.received[-1])[0].quote, self.clock
        )
        if self._chance(0.15):
            self._later(self.dice.randrange(5), send)

    def _on_order(self, true, order):
        if order.interchange_reference in self._delivered:
            true.has_only_a_26 = true.fate == "under way"
            self.received.append(contrl_for(order, self._now()))
            return
        self._delivered.add(order.interchange_reference)
        self._later(3 if self._chance(0.3) else 0, self._decide, true)

    def _decide(self, true):
        order, true.has_only_a_26, true.fate = true.order, False, "turned down"
        if self._chance(0.12):
            self._say(testing.rejection, order, "Z31")
            return
        self._acknowledge(order)
        code = REFUSALS.get(order.pruefidentifikator)
        if code and self._chance(0.15):
            self._say(testing.refusal, order, code)
            return
        true.fate = "taken"
        if code:
            self._say(testing.confirmation, order)
            if self._chance(0.15):
                self._later(
                    self.dice.randrange(2), self._say, testing.rejection, order, "Z31"
                )  # a copy


def is_to_order(row):
    return row.todo == "order" or (row.todo == "mend" and row.order is not None)

"""Years of traffic between a nightly script and an untidy MSB, with a record of the truth.

Each location has a wish, and about once a year a new one if its use case allows that. The sender
corrects the start, the MSB and the products of a wish, bundles requests, runs a batch or the script
twice, asks again, tries things out with test files and closes rows. In most years its clerk is away
for two weeks, while the script runs on. Its gateway loses some files and delivers others twice.
The MSB is late, quotes twice, sends a quote again, quotes unasked, offers again what was declined
or has lapsed, rejects and refuses, often in one minute, and takes every order that reaches it.

No message may be dated in the future, so a long run needs a frozen clock.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import count
from random import Random

import reqote_builder as reqote
from reqote_builder import testing
from reqote_builder.codes import EsaBackendProduct, TechnologyProduct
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


BUSY_DAYS = 28  # of each year. On the others nothing is sent, and no night is played
HOLIDAY = 14  # days
QUIET = timedelta(days=14)


@dataclass(eq=False)
class Wish:
    """One thing that is to be bought once."""

    location: str
    template: reqote.Builder
    start: object
    builder: reqote.Builder = None
    """How the sender words it at present."""
    earliest_start: object = None
    times_asked: int = 0

    def __post_init__(self):
        self.builder, self.earliest_start = self.template.location(self.location), self.start
        self.move(0)

    def move(self, days):
        self.start += timedelta(days)
        self.earliest_start = min(self.start, self.earliest_start)
        if self.template is CHANGE:
            self.builder = self.builder.window(self.start, self.start + timedelta(90))
        else:
            self.builder = self.builder.start(self.start)

    def change_msb(self):
        kind = "gas_partner" if GAS_US in repr(self.builder) else "partner"
        self.builder = self.builder.receiver(testing.identifier(kind, 7))

    def change_product(self):
        if self.template is CONFIGURATION:
            self.builder = self.builder.without("switching_times").switching_times(definition="N2")
        elif self.template is CHANGE:
            self.builder = self.builder.without("products").products(TechnologyProduct.TRANSFORMER)
        elif self.template is ESA:
            optional = EsaBackendProduct.MARKET_LOCATION_LOAD_PROFILE_OPTIONAL
            self.builder = self.builder.without("backend_values").backend_values(optional)


@dataclass
class TrueRequest:
    wish: Wish
    wording: str
    """The same for twins."""


@dataclass
class TrueQuote:
    wish: tuple
    """Its `Wish`, and whether it is a test."""
    request: str | None
    wording: str
    """Of the request that it answers, or would answer."""
    msb: str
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
    was_corrected: bool = False
    """Whether the sender had asked for something else in its place by then."""
    was_freed: bool = False
    """Whether the sender had since declined or closed a request for that other thing."""
    overruled: bool = False
    """Whether it orders an unasked quote that came soon after the sender had chosen otherwise."""

    @property
    def is_decline(self):
        return self.order.pruefidentifikator == "21032"


class Market:
    def __init__(self, seed, locations=14):
        self.dice, self.day, self.clock = Random(seed), 0, FIRST_DAY
        self.sent, self.received, self.closed = {}, [], set()
        self.requests, self.quotes, self.orders, self.lost_requests = {}, {}, {}, []
        self._agenda, self._numbers, self._delivered = defaultdict(list), count(1), set()
        self._wishes, self._yesterday, self._rows = {}, [], []
        self._locations, self._holiday = {}, range(0)
        for number in range(seed, seed + locations):
            template, id_type = TEMPLATES[number % len(TEMPLATES)]
            self._locations[testing.identifier(id_type, number)] = template

    def nights(self, years=1):
        """Yield what `track` says each night, before the script acts on it."""
        for year in range(years):
            self.day = 364 * year
            self._begin_the_year()
            # All but the last year are played until nothing is under way.
            while self.day % 364 < BUSY_DAYS or (self._agenda and year < years - 1):
                yield from self._day()
                self.day += 1

    def _day(self):
        self.clock = FIRST_DAY + timedelta(days=self.day)
        while acts := self._agenda.pop(self.day, None):
            for act, arguments in acts:
                act(*arguments)
        self.clock = FIRST_DAY + timedelta(days=self.day, hours=12)
        tracking = self.track(self.clock)
        self._rows = [*tracking.requests, *tracking.unasked]
        yield tracking
        self._run_the_script(self._rows)

    def track(self, at):
        return reqote.Outbox(list(self.sent.values())).track(
            self.received, at=at, closed=self.closed
        )

    def _begin_the_year(self):
        self._tidy_up()
        leaves = self.day + self.dice.randint(4, 8)
        self._holiday = range(leaves, leaves + HOLIDAY if self._chance(0.6) else leaves)
        start, to_ask = (FIRST_DAY + timedelta(self.day + 120)).date(), defaultdict(list)
        for location, template in self._locations.items():
            is_new = location not in self._wishes
            if not (is_new or template in (BILLING, ESA, CONFIGURATION)):
                continue
            wish = self._wishes[location] = Wish(location, template, start)
            if template is BILLING and not is_new and self._chance(0.5):
                self._later(self.dice.randrange(9), self._quote_unasked, wish)  # a new price
                continue
            if template is BILLING and self._chance(0.6):
                self._later(self.dice.randrange(9), self._quote_unasked, wish)
            if self._chance(0.2):
                self._later(self.dice.randrange(3), self._ask, [wish], True)
            if self._chance(0.4):
                self._once_the_clerk_is_in(self.dice.randint(4, 12), self._correct, wish)
            to_ask[template].append(wish)
        for wishes in to_ask.values():
            self._later(self.dice.randrange(4), self._ask, wishes)

    def _tidy_up(self):
        """Most of what last year left on the list, a person has closed by now."""
        self._yesterday = []
        for row in self._rows:
            if row.todo and self._chance(0.9):
                self.closed.add(row.document_number or f"{row.receiver}/{row.quote.number}")

    def is_corrected(self, quote):
        """Tell whether a live quote, asked for or not, is for something else than its wish now."""
        wish, is_test = quote.wish
        return not is_test and quote.wording != wording_of(wish)

    def is_closed(self, quote):
        return (quote.request or f"{quote.msb}/{quote.quote.number}") in self.closed

    def is_over(self, quote):
        """Tell whether a quote is for the wish of an earlier year."""
        wish, _ = quote.wish
        return wish is not self._wishes[wish.location]

    def _chance(self, share):
        return self.dice.random() < share

    def _now(self):
        self.clock += timedelta(minutes=self.dice.choice([0, 0, 1]))
        return self.clock

    def _later(self, days, act, *arguments):
        self._agenda[self.day + days].append((act, arguments))

    def _once_the_clerk_is_in(self, days, act, *arguments):
        is_away = self.day + days in self._holiday
        self._later(self._holiday.stop - self.day if is_away else days, act, *arguments)

    def _say(self, make, *arguments):
        self.received.append(make(*arguments, created_at=self._now()))

    # The sender

    def _run_the_script(self, rows):
        safe = [row for row in rows if is_to_order(row) and not row.warnings]
        stale = self._yesterday if self._chance(0.2) else []  # a worker that hung for a day
        self._yesterday = [row for row in safe if self._chance(0.7)]
        for row in [*self._yesterday, *self._yesterday[:1], *stale]:
            self._answer(row)
        if self.day not in self._holiday:
            self._work_through(rows)

    def _work_through(self, rows):
        """The clerk closes what is lost, and asks again for what is stuck."""
        for row in filter(self._is_this_years, rows):
            is_stuck = row.todo in ("mend", "remind") and not row.order
            is_lost = (
                row.todo == "remind"
                and row.order
                and self.orders[row.order.document_number].fate == "lost"
            )
            if is_lost and row.document_number and self._chance(0.3):
                self.closed.add(row.document_number)
                is_stuck = True
            wish = self._wishes[row.location]
            if is_stuck and not row.test and wish.times_asked < 3:
                self._once_the_clerk_is_in(1, self._ask, [wish])
                wish.times_asked += 1

    def _is_dropped(self, wish):
        return any(
            row.outcome == "declined" or row.document_number in self.closed
            for row in self._rows
            if row.document_number
            and self.requests[row.document_number].wording == wording_of(wish)
        )

    def _follows_a_choice(self, own, row):
        """A worker that hung knows only the choices of before yesterday."""
        known_until = (
            self.clock
            if any(row is each for each in self._rows)
            else self.clock - timedelta(1, 3600)
        )
        others = (e for e in self.quotes.values() if e is not own and e.wish == own.wish)
        for other in () if own.request else others:
            choices = [each.order.created_at for each in other.orders if each.is_decline]
            if not (other.orders or self.is_closed(other) or self._was_refused(other)):
                choices.append(other.quote.order_by)
            if any(own.made_at - QUIET <= moment < known_until for moment in choices):
                return True
        return False

    def _was_refused(self, quote):
        return any(row.reasons for row in self._rows if row.document_number == quote.request)

    def _is_this_years(self, row):
        request = self.requests.get(row.document_number)
        wish = request.wish if request else self.quotes[row.quote.number].wish[0]
        return wish is self._wishes[row.location]

    def _correct(self, wish):
        if self._chance(0.4):  # as the manual asks, although not everyone has read it
            old = (r for r in self._rows if r.location == wish.location and not r.order)
            self.closed.update(row.document_number for row in old if row.document_number)
        # For values, another MSB or quantity is another wish.
        changes = [lambda: wish.move(self.dice.choice([-14, 28])), wish.change_product]
        self.dice.choice(changes if wish.template is ESA else [*changes, wish.change_msb])()
        self._ask([wish])

    def _ask(self, wishes, test=False):
        messages = []
        for wish in wishes:
            number = next(self._numbers)
            builder = wish.builder.document_number(f"A{number}").message_reference(f"M{number}")
            if self._chance(0.3) and "contact" in repr(builder):
                builder = builder.contact("Andere", email="a@example.org")
            messages.append(builder.build())
            self.requests[f"A{number}"] = TrueRequest(wish, wording_of(wish))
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
            true.overruled = not true.is_decline and self._follows_a_choice(true.quote, row)
            true.was_corrected = self.is_corrected(true.quote)
            true.was_freed = true.was_corrected and self._is_dropped(true.quote.wish[0])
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
        if GAS_US in file.filename:
            self.received.append(contrl_for(file, self._now(), "7"))
        else:
            self._say(testing.acknowledgement, file)

    def _quote_unasked(self, wish):
        # A later start than the one that was ordered would be a change of price, and a new wish.
        builder = wish.builder.start(wish.earliest_start)
        self._quote(reqote.Interchange(builder.build()), unasked_for=wish)

    def _quote(self, file, unasked_for=None):
        asked = not unasked_for
        (message,) = file.messages
        number, price = f"Q{next(self._numbers)}", self.dice.randint(1, 9)

        def send():
            data = testing.quote(file, price, asked=asked, created_at=self._now())
            self.received.append(with_number(data, number))

        send()
        request = message.document_number if asked else None
        wish = unasked_for or self.requests[request].wish
        wording = self.requests[request].wording if asked else message.to_edifact()
        quote = reqote.read_answer(self.received[-1])[0].quote
        self.quotes[number] = TrueQuote(
            (wish, file.test), request, wording, message.request.receiver, quote, self.clock
        )
        if self._chance(0.15):
            self._later(self.dice.randrange(5), send)
        if wish.template is BILLING and self._chance(0.3):  # by then it may have lapsed
            self._later(self.dice.randint(12, 28), self._offer_again, self.quotes[number])

    def _offer_again(self, true):
        """Under a new number and unasked, unless the billing is ordered or no longer wanted."""
        wish, is_test = true.wish
        orders = (each for each in self.orders.values() if each.quote.wish == true.wish)
        is_ordered = any(each.fate == "taken" and not each.is_decline for each in orders)
        if not (is_test or is_ordered or self.is_corrected(true) or self.is_over(true)):
            self._quote(reqote.Interchange(wish.builder.build()), unasked_for=wish)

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
        if true.is_decline and self._chance(0.5):
            self._later(self.dice.randint(1, 18), self._offer_again, true.quote)
        if code:
            self._say(testing.confirmation, order)
            if self._chance(0.15):
                self._later(
                    self.dice.randrange(2), self._say, testing.rejection, order, "Z31"
                )  # a copy


def is_to_order(row):
    return row.todo == "order" or (row.todo == "mend" and row.order is not None)


def wording_of(wish):
    return wish.builder.build().to_edifact()

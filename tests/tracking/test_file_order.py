"""However confused the traffic is, tracking gives one result for it."""

from contextlib import suppress
from datetime import timedelta
from random import Random

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.answers import contrl
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    OTHER_MALO,
    TAKEOVER,
    THEM,
    US,
    utc,
)

REQUESTS = [BILLING, BILLING.location(OTHER_MALO), TAKEOVER, CONFIGURATION, CHANGE]


def play(dice):
    """Numbers and times repeat often, so that answers are hard to tell apart."""
    now, sent, received = utc("2026-10-05T08:00"), [], []
    for count in range(dice.randrange(1, 30)):
        now += timedelta(hours=dice.choice([0, 0, 1, 30]))
        quotes = [a for data in received if b"QUOTES" in data for a in reqote.read_answer(data)]
        with suppress(reqote.ReqoteError):  # not every message can get every answer
            if not sent or dice.random() < 0.2:
                message = dice.choice(REQUESTS).document_number(dice.choice("ABCDEF")).build()
                sent.append(reqote.Interchange(message, reference=f"F{count}", created_at=now))
            elif quotes and dice.random() < 0.3:
                builder = order_for(dice.choice(quotes), dice).document_number(
                    dice.choice("UVWXYZ")
                )
                sent.append(builder.interchange_reference(f"F{count}").created_at(now).build())
            else:
                received.append(answer_to(dice.choice(sent[-3:]), now, dice))
    return sent, received, now + timedelta(days=dice.choice([0, 3, 30]))


def order_for(answer, dice):
    if dice.random() < 0.2:
        return reqote.decline(answer, "A01")
    builder = reqote.accept(answer)
    return builder.contact("T", phone="+1") if answer.quote.transfer else builder


def answer_to(file, now, dice):
    if dice.random() < 0.1:
        reference = file.filename.removesuffix(".txt").rpartition("_")[2]
        text = contrl(f"UCI+{reference}+{US}:500+{THEM}:500+{dice.choice(['4+26', '4', '7'])}")
        return text.replace("261005:1100", f"{now:%y%m%d:%H%M}").encode()
    good = testing.confirmation if isinstance(file, reqote.Order) else testing.quote
    make = dice.choice([good, good, good, testing.acknowledgement, testing.rejection, None])
    return make(file, created_at=now) if make else testing.refusal(file, "A02", created_at=now)


@pytest.mark.parametrize("seed", range(4), ids="seed {}".format)
def test_copies_and_the_order_of_the_files_change_nothing(seed):
    dice, seen = Random(seed), set()
    for _ in range(60):
        sent, received, at = play(dice)
        closed = dice.sample("ABCDEF", dice.randrange(2))
        tracking = reqote.Outbox(sent).track(received, at=at, closed=closed)
        files, answers = (dice.sample(each * 2, 2 * len(each)) for each in (sent, received))
        assert reqote.Outbox(files).track(answers, at=at, closed=closed) == tracking
        for row in tracking.requests:
            assert (row.todo is None) != (row.outcome is None) and row.advice
            seen.add(row.todo or row.outcome)
    assert len(seen) >= 8  # of nine

"""`Outbox.match` weighs only a few of many messages under one number, and loses no match."""

import random

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from reqote_builder.tracking import lone_answers
from tests.support.requests import BILLING, ESA
from tests.support.stories import on


def request(chance, number):
    location = testing.identifier("market_location", chance.randrange(25))
    builder = chance.choice([BILLING, BILLING, ESA]).location(location)
    moment = on(chance.randint(5, 28))
    message, is_test = builder.created_at(moment).build(), chance.random() < 0.2
    return reqote.Interchange(message, reference=f"F{number}", created_at=moment, test=is_test)


@pytest.mark.parametrize("seed", range(5))
def test_the_result_is_that_of_weighing_all(seed, monkeypatch):
    chance = random.Random(seed)
    files = [request(chance, number) for number in range(60)]
    answers = [testing.quote(file, created_at=on(chance.randint(4, 29))) for file in files]
    answers += [answer.replace(b"LOC+172", b"LOC+999") for answer in answers[:10]]

    quick = list(map(reqote.Outbox(files).match, answers))
    monkeypatch.setattr(lone_answers, "SHORTLIST", len(files))
    assert quick == list(map(reqote.Outbox(files).match, answers))
    assert {answer.mismatch for (answer,) in quick} == {None, "ambiguous"}


def test_few_are_weighed_for_each_answer(monkeypatch):
    files = [request(random.Random(number), number) for number in range(200)]
    outbox, weighed, real = reqote.Outbox(files), [], lone_answers.match_received

    def note(received, candidates):
        weighed.append(len(candidates))
        return real(received, candidates)

    monkeypatch.setattr(lone_answers, "match_received", note)
    outbox.match(testing.quote(files[0]))
    assert 0 < max(weighed) <= 16

"""The promises of `tracking/states.py` hold in a simulation that knows the truth."""

import pytest

from tests.support.promises import PROMISES, play, taken_orders


@pytest.mark.parametrize("seed", range(8), ids="seed {}".format)
def test_four_weeks(seed):
    market, _ = play(seed, years=1, locations=14)
    assert len(taken_orders(market)) >= 5  # to order nothing would keep the promises too


@pytest.mark.parametrize("seed", [2, 3, 9], ids="seed {}".format)
def test_three_years(seed):
    market, needless = play(seed, years=3, locations=4)
    later = [each for each in taken_orders(market) if each.order.created_at.year > 2026]
    assert len(later) >= 3 and len(needless) <= len(market.quotes) / 10


@pytest.mark.parametrize("seed", [36, 43], ids="seed {}".format)
def test_an_unasked_quote_follows_a_choice(seed):
    warnings = set()
    note = [lambda _, rows: warnings.update(text for row in rows for text in row.warnings)]
    play(seed, years=2, locations=4, promises=[*PROMISES, *note])
    assert any("came unasked, or since" in text for text in warnings)

"""The promises of `tracking/states.py` hold in a simulation that knows the truth."""

import pytest

from tests.support.promises import play, taken_orders


@pytest.mark.parametrize("seed", range(8), ids="seed {}".format)
def test_four_weeks(seed):
    market, _ = play(seed, years=1, locations=14)
    assert len(taken_orders(market)) >= 5  # to order nothing would keep the promises too


@pytest.mark.parametrize("seed", [2, 3, 9], ids="seed {}".format)
def test_three_years(seed):
    market, needless = play(seed, years=3, locations=4)
    later = [each for each in taken_orders(market) if each.order.created_at.year > 2026]
    assert len(later) >= 3 and len(needless) <= len(market.quotes) / 10

"""Count what a nightly script orders wrongly, and the warnings that it did not need.

    python -m benchmarks.ordering [GAMES]

Each game plays three years at seven locations with the simulation of the tests.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from tests.support.promises import (
    corrected_orders,
    double_orders,
    freed_by_time,
    overruled_choices,
    play,
    taken_orders,
)


def count(seed: int) -> dict[str, int]:
    freed = []
    each_night = [lambda market, rows: freed.extend(freed_by_time(market, rows))]
    market, needless = play(seed, years=3, locations=7, promises=each_night)
    return {
        "quotes": len(market.quotes),
        "orders that the MSB took": len(taken_orders(market)),
        "of those, second orders for one wish": double_orders(market),
        "of those, for a request that had been corrected": corrected_orders(market),
        "the same, once the correction was dropped": corrected_orders(market, freed=True),
        "orders against a recent decline or lapse": overruled_choices(market),
        "unasked quotes that time alone made clear": len(freed),
        "quotes with a needless warning": len(needless),
    }


if __name__ == "__main__":
    totals: Counter[str] = Counter()
    with ProcessPoolExecutor() as workers:
        for counts in workers.map(count, range(int(sys.argv[1]) if sys.argv[1:] else 60)):
            totals.update(counts)
    for name, total in totals.items():
        print(f"{name}: {total}")

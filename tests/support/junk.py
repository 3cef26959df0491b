"""Values that no step expects."""

from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

from tests.support.requests import MALO, US

JUNK = [
    *[None, True, 0, -1, 10**5000, 1.5, float("nan"), float("inf"), Decimal("sNaN"), 1j],
    *[
        "",
        " ",
        "\n",
        "١٢٣",
        "²",
        "４1373559241",
        MALO + "\n",
        "\ud800",
        "NaN",
        "1e999999",
        "x" * 9999,
    ],
    *[b"", US.encode(), [], [None], {}, {"a": 1}, {1}, object(), str],
    *[date.min, date.max, datetime.min, datetime.max.replace(tzinfo=UTC), "9999-12-31T24:00Z"],
    *[datetime.min.replace(tzinfo=timezone(timedelta(hours=5))), "0001-01-01", "01.01.0000"],
]

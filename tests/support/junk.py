"""Values that no step expects."""

from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

from tests.support.requests import MALO, US


class Proxy:
    """Like Django's lazy objects, it passes for its value without being of that type."""

    def __init__(self, value):
        self._value = value

    @property
    def __class__(self):
        return type(self._value)

    def __getattr__(self, name):
        return getattr(self._value, name)

    def __str__(self):
        return str(self._value)

    def __iter__(self):
        return iter(self._value)

    def __bool__(self):
        return bool(self._value)


class Broken:
    """A lazy value that cannot be worked out."""

    @property
    def __class__(self):
        raise RuntimeError

    def __getattr__(self, name):
        raise RuntimeError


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

"""Segments that several use cases write, as text without a terminator.

They are formatted, not filled in from the guide, for speed. The tests check generated
messages against their guide.
"""

from datetime import datetime

from ..edifact.segments import released
from ..guides.common import TEXT_LENGTH
from ..market.times import to_203


def time_segment(qualifier: str, moment: datetime) -> str:
    """The moment is in UTC, as all of a request's are."""
    return f"DTM+{qualifier}:{to_203(moment)}?+00:303"


def time_segments(moments: dict[str, datetime | None]) -> list[str]:
    return [time_segment(qualifier, moment) for qualifier, moment in moments.items() if moment]


def text_segment(qualifier: str, *texts: str, code: str = "") -> str:
    """Long text goes on in the next component."""
    pieces = (t[n : n + TEXT_LENGTH] for t in texts for n in range(0, len(t), TEXT_LENGTH))
    return f"FTX+{qualifier}++{released(code)}+{':'.join(map(released, pieces))}"


def place_segments(location: str) -> list[str]:
    return ["NAD+DP", f"LOC+172+{location}"]


def position_segments(code: str, product: str, kind: str = "Z11", number: str = "1") -> list[str]:
    """`kind` is what the guide calls the product's code list."""
    return [f"LIN+{number}+{code}", f"PIA+5+{product}:{kind}"]

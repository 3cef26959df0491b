"""Unicode's normal forms, in a time that grows only with the length of the text."""

import re
import unicodedata
from typing import Literal

# A character with all that may be its accents. Python sorts a run of accents in quadratic time, so
# a longer run than any language has is taken piece by piece.
_PIECE = re.compile(r"(?s).?[^\x00-\u02ff]{1,64}|[^\x00-\x7f]")


def normalized(form: Literal["NFC", "NFD"], text: str) -> str:
    if text.isascii():
        return text
    return _PIECE.sub(lambda piece: unicodedata.normalize(form, piece[0]), text)

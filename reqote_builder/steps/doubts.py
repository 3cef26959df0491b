"""Texts that the market takes, but that nobody meant."""

import re

from ..problems import Rule
from .given import Given

# What Python, SQL, pandas, JavaScript and Excel write for nothing. Null and Nan are names.
NOTHING = r"(?:NULL|null|None|False|nan|NaN|NaT|<NA>|\\N|undefined|#N/A|#NV)"
_ONLY_NOTHING = f"{NOTHING}(?:[ ,;/_-]+{NOTHING})*"
_HTML_ESCAPE = r"&(#[0-9]{1,7};|#[xX][0-9A-Fa-f]{1,6};|[A-Za-z][A-Za-z0-9]{1,31};)"
_MOST_ESCAPINGS = 3


def doubt_nothing(given: Given, text: str) -> None:
    if re.fullmatch(_ONLY_NOTHING, text):
        cure = "Pass the real value or, if it is optional, leave it out."
        given.doubt(Rule.MISSING, f"{given.shown} is what a program writes for nothing. {cure}")


def doubt_filler(given: Given, text: str) -> None:
    """A form that demands a name gets a dash."""
    if not re.search(r"[^\W0_]", text):
        cure = "Pass the real text or, if it is optional, leave it out."
        given.doubt(Rule.MISSING, f"{given.shown} says nothing. {cure}")


def doubt_html(given: Given, text: str) -> None:
    plain = text
    for _ in range(_MOST_ESCAPINGS):  # a template may have escaped what was escaped already
        plain = re.sub(_HTML_ESCAPE, _unescaped, plain)
    if plain != text:
        fact = "has an HTML escape, which is sent as it stands."
        given.doubt(Rule.MISDECODED, f"{fact} Without it, the text is: {plain}")


def _unescaped(escape: re.Match[str]) -> str:
    """`unescape` alone would also take the start of a longer word, as in "&notes;", for one."""
    from html import entities, unescape

    is_known = escape[1].startswith("#") or escape[1] in entities.html5
    return unescape(escape[0]) if is_known else escape[0]

"""Checking a given address on the net. One that is allowed, but leads nowhere, is a warning."""

import re
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import urlsplit

from ..problems import Rule, short_repr
from .doubts import doubt_html
from .given import Given
from .native import Url, url_as_text
from .values import checked_text

UrlLike = str | Url

# These wait to be compiled until a power of attorney needs them.
_NO_LINKS = {
    r"(?i)file:": "a file on your own machine",
    r"[A-Za-z]:[/\\]|[.~]*\\|[.~]*/(?!/)|[^.:/\\]+[/\\]": "a path",
    r"(?i)[^:/]*\.(pdf|docx?|odt|rtf|txt|jpe?g|png|tiff?|zip|eml|msg)$": "the name of a file",
}
# A host after any scheme, as in https://intranet/v. Without a scheme, only a dot or a port tells a
# host from a word: www.example.com/v, intranet:8080/v.
_WITH_A_SCHEME = r"[A-Za-z][A-Za-z0-9+.-]*://[^\s/?#:]"
_WITHOUT_A_SCHEME = r"(//)?([\w-]+(\.[\w-]+)+(:\d+)?|([\w-]+|\[[\w:.]+\]):\d+)([/?#]|$)"


def url_text(given: Given, expected: str = "") -> str:
    """Return a URL that is given as text, or as an object that stands for one."""
    is_text = isinstance(given.value, str)
    url = checked_text(given if is_text else given.with_value(url_as_text(given.value)), expected)
    doubt_html(given, url)
    return url


def link_to_a_document(given: Given, expected: str) -> str:
    link = url_text(given, expected)
    if given.ok and (why := _why_no_link(link)):
        cure = "Pass a link that the MSB can open, like https://example.com/vollmacht/17."
        if given.steps.wording.source == "table":
            cure += " The cell must show the address itself, and not a label for it."
        given.warn(Rule.URI, f"{short_repr(link)} {why}. {cure}")
    return link


def _why_no_link(text: str) -> str:
    """Say why the MSB cannot open this, or return "" if it looks like a link."""
    for pattern, what in _NO_LINKS.items():
        if re.match(pattern, text):
            return f"is {what}, and no link"
    if text.endswith("..."):
        return "ends in dots, so it was cut off"
    if re.match(_WITH_A_SCHEME, text):
        return ""
    if not re.match(_WITHOUT_A_SCHEME, text):
        return "names no server, so it is no link"
    # Vollmacht_12.03.2026 has dots as a host has, but no path follows.
    names_a_document = re.search("[/?]", text.removeprefix("//"))
    return "" if names_a_document else "has neither a scheme nor a path, so it is no link"


def advise_on_target(given: Given, uri: str, form: str = "", version: int | None = None) -> None:
    """Warn of an address that no smart meter gateway can connect to, or that has no port.

    If a `form` is given, warn also unless it is an IP address. The warning then says
    "It should <form>", as in "It should be an IP address with a port". `version` is 4 or 6 if only
    that one will do.
    """
    if not given.ok:
        return
    address, port = _address_and_port(uri)
    if address and (why := _why_unreachable(address)):
        cure = "Pass the address under which your server is reached from outside."
        cure += f" It should {form}." if form else ""
        given.warn(Rule.URI, f"no gateway can reach {short_repr(uri)}: it {why}. {cure}")
    elif form and not (address and port is not None and version in (None, address.version)):
        given.warn(Rule.URI, _it_should(given, uri, form, port))
    elif port is None:
        given.doubt(
            Rule.URI, _it_should(given, uri, "name a port, like https://192.0.2.10:443/", None)
        )


def _it_should(given: Given, uri: str, form: str, port: int | None) -> str:
    text = f"{short_repr(uri)} should {form}."
    if port is None and not isinstance(given.value, str):
        text += " An object for a URL drops a default port such as :443, so pass text."
    return text


def _address_and_port(uri: str) -> tuple[IPv4Address | IPv6Address | None, int | None]:
    try:
        parts = urlsplit(uri if "//" in uri else f"//{uri}")
        host, port = parts.hostname or "", parts.port
    except ValueError:
        return None, None
    try:
        return ip_address("127.0.0.1" if host == "localhost" else host), port
    except ValueError:
        return None, port


def _why_unreachable(address: IPv4Address | IPv6Address) -> str:
    if isinstance(address, IPv6Address):
        address = address.ipv4_mapped or address
    if address.is_unspecified:
        return "is what a server listens on, and names no machine"
    if address.is_loopback:
        return "would be the gateway itself"
    return "holds only within one local network" if address.is_link_local else ""

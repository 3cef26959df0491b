"""Checking a given address on the net. One that is allowed, but leads nowhere, is a warning."""

import re
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import urlsplit

from ..problems import Rule, short_repr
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


def url_text(given: Given, expected: str = "") -> str:
    """Return a URL that is given as text, or as an object that stands for one."""
    is_text = isinstance(given.value, str)
    return checked_text(given if is_text else given.with_value(url_as_text(given.value)), expected)


def link_to_a_document(given: Given, expected: str) -> str:
    link = url_text(given, expected)
    what = next((what for pattern, what in _NO_LINKS.items() if re.match(pattern, link)), None)
    if what and given.ok:
        cure = "Pass a link that the MSB can open, like https://example.com/vollmacht/17."
        given.warn(Rule.URI, f"{short_repr(link)} is {what}, and no link. {cure}")
    return link


def advise_on_target(given: Given, uri: str, form: str = "", version: int | None = None) -> None:
    """Warn of an address that no gateway can connect to.

    If a `form` is given, warn also unless it is an IP address with a port. The warning then says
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
        text = f"{short_repr(uri)} should {form}."
        if port is None and not isinstance(given.value, str):
            text += " An object for a URL drops a default port such as :443, so pass text."
        given.warn(Rule.URI, text)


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

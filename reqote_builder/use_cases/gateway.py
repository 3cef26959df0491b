"""Values straight from the smart meter gateway: endpoints and thresholds."""

from collections.abc import Collection
from decimal import Decimal
from ipaddress import ip_address
from urllib.parse import urlsplit

from attrs import frozen

from ..guides.tree import Node
from ..guides.writer import Entry
from ..market.products import products
from ..problems import Rule
from ..steps import values
from ..steps.numbers import Number, number
from ..steps.review import Given
from .ordering import checked_product


@frozen(kw_only=True)
class Endpoint:
    """Where the gateway connects to, and the certificate that it will find there."""

    uri: str
    """The target address (FTX+Z17). From MIG 1.3b an IPv4 address with a port."""
    ipv6_uri: str | None = None
    """The same over IPv6. Required from MIG 1.3b, impossible before."""
    issuer: str
    """The certificate's issuer (FTX+Z24)."""
    subject: str
    """The certificate's subject (FTX+Z23)."""


@frozen(kw_only=True)
class Threshold:
    """Send values when a quantity rises above `upper` or falls below `lower` (CCI+Z60)."""

    position: str
    """The quantity's code from chapter 4.7 of the product list."""
    upper: Number
    lower: Number


def checked_endpoint(given: Given) -> Endpoint:
    given.expect(Endpoint)
    first, second = given["uri"], given["ipv6_uri"]
    uri, ipv6_uri = values.text(first), None
    if second.room:
        if not second.present:
            second.missing("FTX+Z17 holds an IPv4 and an IPv6 URI [515] [516].")
        ipv6_uri = values.text(second)
        _advise_address(first, uri, 4, "[515]")
        _advise_address(second, ipv6_uri, 6, "[516]")
    elif second.present:
        text = f"has no place in {given.review.edition}, which carries one URI. Leave it out."
        second.error(Rule.EDITION, text)
    return Endpoint(
        uri=uri,
        ipv6_uri=ipv6_uri,
        issuer=values.text(given["issuer"]),
        subject=values.text(given["subject"]),
    )


def checked_thresholds(given: Given, product_code: str, condition: str) -> tuple[Threshold, ...]:
    product = products.get(product_code)
    chapter = product.threshold_chapter if product else None
    chapters = [chapter] if chapter else [c for c in products.chapters if c.startswith("4.7.")]
    items = given.items()
    thresholds = tuple(_threshold(item, chapters) for item in items)
    for item in values.repeats(items, [threshold.position for threshold in thresholds]):
        text = f"{item['position'].shown} is listed twice. Give each position one threshold."
        item["position"].error(Rule.DUPLICATE, text)
    if product and bool(chapter) != bool(items):
        fault = (
            f"needs thresholds {condition}. Pass some, with positions from chapter {chapter}"
            if chapter
            else f"takes no thresholds {condition}. Leave them out"
        )
        given.error(Rule.THRESHOLDS, f"{product.code} ({product.name}) {fault}.")
    return thresholds


def endpoint_in(position: Node) -> Endpoint:
    uri, *more = node.values if (node := position.get("FTX+Z17")) else [""]
    return Endpoint(
        uri=uri,
        ipv6_uri=more[0] if more else None,
        issuer=position.value("FTX+Z24"),
        subject=position.value("FTX+Z23"),
    )


def thresholds_in(position: Node) -> tuple[Threshold, ...]:
    rows = (node.values for node in position.all("CCI+Z60"))
    return tuple(Threshold(position=code, upper=upper, lower=lower) for code, upper, lower in rows)


def endpoint_entries(endpoint: Endpoint | None) -> list[Entry]:
    if endpoint is None:
        return []
    uris = [endpoint.uri] if endpoint.ipv6_uri is None else [endpoint.uri, endpoint.ipv6_uri]
    return [
        Entry("FTX+Z17", uris),
        Entry("FTX+Z24", [endpoint.issuer]),
        Entry("FTX+Z23", [endpoint.subject]),
    ]


def threshold_entries(thresholds: Collection[Threshold]) -> list[Entry]:
    return [
        Entry("CCI+Z60", [t.position, f"{Decimal(t.upper):f}", f"{Decimal(t.lower):f}"])
        for t in thresholds
    ]


def _threshold(given: Given, chapters: Collection[str]) -> Threshold:
    given.expect(Threshold)
    position = checked_product(given["position"], chapters, "[37]")
    upper, lower = number(given["upper"]), number(given["lower"])
    if given["upper"].ok and given["lower"].ok and upper < lower:
        text = f"{upper} is below the lower threshold {lower}. Swap or correct them."
        given["upper"].error(Rule.THRESHOLD_ORDER, text)
    return Threshold(position=position, upper=upper, lower=lower)


def _advise_address(given: Given, uri: str, version: int, condition: str) -> None:
    try:
        parts = urlsplit(uri if "//" in uri else f"//{uri}")
        fits = ip_address(parts.hostname or "").version == version and parts.port is not None
    except ValueError:
        fits = False
    if given.ok and not fits:
        example = "192.0.2.10" if version == 4 else "[2001:db8::10]"
        given.warn(
            Rule.URI,
            f"{given.shown} should name an IPv{version} address and a port {condition}, "
            f"like https://{example}:8443/.",
        )

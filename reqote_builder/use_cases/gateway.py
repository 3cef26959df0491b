"""What a position for the smart meter gateway carries: an endpoint, and thresholds."""

import re
from collections.abc import Iterable
from decimal import Decimal
from ipaddress import ip_address
from urllib.parse import urlsplit

from attrs import frozen

from ..composition import segments
from ..edifact.occurrences import Occurrence
from ..edifact.writer import Segments
from ..market.products import Product, chapters, products_by_code, products_that_watch
from ..problems import Rule, short_repr
from ..steps.given import Given
from ..steps.ids import repeats
from ..steps.numbers import Number, number
from ..steps.product_fit import Allowed, name_to_give
from ..steps.products import ProductLike, product_code
from ..steps.values import checked_text

# A distinguished name starts with an attribute and its value, such as "C = DE" or "/2.5.4.6=DE".
# The label that OpenSSL prints before it is no part of it.
_DISTINGUISHED_NAME = re.compile(r"/?(?!issuer|subject)[\w.-]{1,40} *= *[^= ]", re.IGNORECASE)
_NAME_IN_A_CERTIFICATE = (
    "the distinguished name that stands in the certificate, like 'C = DE, O = SM-PKI-DE, "
    "CN = Beispiel.CA'. `openssl x509 -noout -issuer -subject -in FILE` prints both. Copy what "
    "follows issuer= or subject="
)


@frozen(kw_only=True)
class Endpoint:
    """Where the gateway connects to, and the certificate that it will find there.

    Attributes:
        uri: The target address (FTX+Z17). From MIG 1.3b an IPv4 address with a port.
        ipv6_uri: The same over IPv6. Required from MIG 1.3b, impossible before.
        issuer, subject: The two distinguished names in that certificate, each written like
            "C = DE, O = SM-PKI-DE, CN = Beispiel.CA" (FTX+Z24, FTX+Z23).
    """

    uri: str
    ipv6_uri: str | None = None
    issuer: str
    subject: str


def checked_endpoint(given: Given) -> Endpoint:
    given = given.parts(Endpoint)
    first, second = given["uri"], given["ipv6_uri"]
    uri, ipv6_uri = checked_text(first), None
    if second.definition:
        if not second:
            second.missing("FTX+Z17 holds an IPv4 and an IPv6 URI [515] [516].")
        ipv6_uri = checked_text(second)
        _advise_address(first, uri, 4, "[515]")
        _advise_address(second, ipv6_uri, 6, "[516]")
    elif second:
        reason = f"has no place in {given.steps.edition}, which carries one URI."
        second.unwanted(Rule.EDITION, reason)
    issuer, subject = _distinguished_name(given["issuer"]), _distinguished_name(given["subject"])
    return Endpoint(uri=uri, ipv6_uri=ipv6_uri, issuer=issuer, subject=subject)


def _distinguished_name(given: Given) -> str:
    name = checked_text(given, _NAME_IN_A_CERTIFICATE)
    if not _DISTINGUISHED_NAME.match(name) and given.ok:
        why = "is no distinguished name, so the gateway cannot recognise the certificate [967]."
        given.warn(Rule.CERTIFICATE, f"{given.shown} {why} Pass {_NAME_IN_A_CERTIFICATE}.")
    return name


def ip_version(uri: str) -> int | None:
    """Return 4 or 6 for an IP address with a port."""
    try:
        parts = urlsplit(uri if "//" in uri else f"//{uri}")
        return None if parts.port is None else ip_address(parts.hostname or "").version
    except ValueError:
        return None


def _advise_address(given: Given, uri: str, version: int, condition: str) -> None:
    if given.ok and ip_version(uri) != version:
        example = "192.0.2.10" if version == 4 else "[2001:db8::10]"
        given.warn(
            Rule.URI,
            f"{short_repr(uri)} should name an IPv{version} address and a port {condition}, "
            f"like https://{example}:8443/.",
        )


def endpoint_segments(endpoint: Endpoint | None) -> Segments:
    if endpoint is None:
        return []
    return [
        segments.text_segment("Z17", endpoint.uri, endpoint.ipv6_uri),
        segments.text_segment("Z24", endpoint.issuer),
        segments.text_segment("Z23", endpoint.subject),
    ]


def endpoint_in(position: Occurrence) -> Endpoint:
    uri, *more = found.values if (found := position.get("FTX+Z17")) else [""]
    return Endpoint(
        uri=uri,
        ipv6_uri=more[0] if more else None,
        issuer=segments.text_in(position, "Z24"),
        subject=segments.text_in(position, "Z23"),
    )


@frozen(kw_only=True)
class Threshold:
    """Send values when a quantity rises above `upper` or falls below `lower` (CCI+Z60).

    Attributes:
        position: The quantity, from `codes.Quantity`, or its code from chapter 4.7.
        upper, lower: The limits, in the `unit` of that quantity. Both are required.
    """

    position: ProductLike
    upper: Number
    lower: Number


def checked_thresholds(position: Given, code: str, condition: str) -> tuple[Threshold, ...]:
    """Check the thresholds of a position that orders the product with this code."""
    product = products_by_code().get(code) if position["product"].ok else None
    chapter = product.threshold_chapter if product else None
    allowed = (chapter,) if chapter else tuple(n for n, each in chapters().items() if not each.step)
    given = position["thresholds"]
    items = given.items()
    thresholds = tuple(_threshold(item, Allowed(allowed, "[37]")) for item in items)
    for item, repeated in repeats(items, [str(threshold.position) for threshold in thresholds]):
        advice = f"{repeated!r} is listed twice. Give each position one threshold."
        item["position"].error(Rule.DUPLICATE, advice)
    if product and chapter and not items:
        quantities = (each for each in products_by_code().values() if chapter in each.chapters)
        example = name_to_give(next(quantities), given.steps)
        advice = (
            f"needs thresholds {condition}. Pass some, each with an upper and a lower limit and a "
            f"position from chapter {chapter}, such as {example}."
        )
        given.error(Rule.THRESHOLDS, f"{code} ({product.name}) {advice}")
    elif product and items and not chapter:
        advice = f"takes no thresholds {condition}. Leave them out"
        if watching := _product_to_watch(thresholds, in_place_of=product):
            advice += f", or order {name_to_give(watching, given.steps)}"
        given.error(Rule.THRESHOLDS, f"{code} ({product.name}) {advice}.")
    return thresholds


def _product_to_watch(thresholds: Iterable[Threshold], *, in_place_of: Product) -> Product | None:
    """Return a product for the same step and roles that takes all these thresholds."""
    listed, codes = products_by_code(), {str(each.position) for each in thresholds}
    if not codes <= listed.keys():
        return None
    for product in products_that_watch(*(listed[code] for code in codes)):
        is_for_the_same_roles = set(in_place_of.roles) <= set(product.roles)
        if product.chapters == in_place_of.chapters and is_for_the_same_roles:
            return product
    return None


def _threshold(given: Given, allowed: Allowed) -> Threshold:
    given = given.parts(Threshold)
    position = product_code(given["position"], allowed)
    quantity = products_by_code().get(position)
    unit = quantity.unit if quantity else None
    upper, lower = _limit(given["upper"], unit), _limit(given["lower"], unit)
    if upper < lower and given["lower"].ok:
        advice = f"{upper} is below the lower threshold {lower}. Swap or correct them."
        given["upper"].error(Rule.THRESHOLD_ORDER, advice)
    return Threshold(position=position, upper=upper, lower=lower)


def _limit(given: Given, unit: str | None) -> Decimal:
    if not given:
        given.missing("A threshold has both limits. If one does not matter, set it out of reach.")
    return number(given, unit)


def threshold_segments(thresholds: Iterable[Threshold]) -> Segments:
    return [
        ("CCI", "Z60", "", (str(each.position), "", "", _digits(each.upper), _digits(each.lower)))
        for each in thresholds
    ]


def _digits(value: Number) -> str:
    return f"{Decimal(value):f}"


def thresholds_in(position: Occurrence) -> tuple[Threshold, ...]:
    rows = (found.values for found in position.all("CCI+Z60"))
    return tuple(Threshold(position=code, upper=upper, lower=lower) for code, upper, lower in rows)

"""Values straight from the smart meter gateway: endpoints and thresholds."""

from collections.abc import Iterable
from decimal import Decimal
from ipaddress import ip_address
from urllib.parse import urlsplit

from attrs import frozen

from ..building.segments import text_segment
from ..edifact.occurrences import Occurrence
from ..market.products import products
from ..problems import Rule, quoted
from ..steps import values
from ..steps.ids import repeats
from ..steps.numbers import Number, number
from ..steps.products import Offer, offer
from ..steps.review import Review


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


def checked_endpoint(steps: Review, position: str, value: object) -> Endpoint:
    field = f"{position}.endpoint"
    given, first, second = steps.record(Endpoint, field, value), f"{field}.uri", f"{field}.ipv6_uri"
    uri, ipv6_uri = values.text(steps, first, given.uri), None
    if steps.room(second):
        if given.ipv6_uri is None:
            steps.missing(second, "FTX+Z17 holds an IPv4 and an IPv6 URI [515] [516].")
        ipv6_uri = values.text(steps, second, given.ipv6_uri)
        _advise_address(steps, first, uri, 4, "[515]")
        _advise_address(steps, second, ipv6_uri, 6, "[516]")
    elif given.ipv6_uri is not None:
        text = f"has no place in {steps.edition}, which carries one URI. Leave it out."
        steps.error(Rule.EDITION, second, text)
    return Endpoint(
        uri=uri,
        ipv6_uri=ipv6_uri,
        issuer=values.text(steps, f"{field}.issuer", given.issuer),
        subject=values.text(steps, f"{field}.subject", given.subject),
    )


def checked_thresholds(
    steps: Review, value: object, product_code: str, condition: str
) -> tuple[Threshold, ...]:
    product = products.get(product_code) if steps.ok("gateway_values.product") else None
    chapter = product.threshold_chapter if product else None
    chapters = [chapter] if chapter else [c for c in products.chapters if c.startswith("4.7.")]
    items = steps.items("gateway_values.thresholds", value)
    positions = offer(tuple(chapters), "[37]")
    thresholds = tuple(_threshold(steps, positions, *item) for item in items)
    for field, code in repeats(items, [threshold.position for threshold in thresholds]):
        text = f"{code!r} is listed twice. Give each position one threshold."
        steps.error(Rule.DUPLICATE, f"{field}.position", text)
    if product and bool(chapter) != bool(items):
        fault = (
            f"needs thresholds {condition}. Pass some, with positions from chapter {chapter}"
            if chapter
            else f"takes no thresholds {condition}. Leave them out"
        )
        text = f"{product.code} ({product.name}) {fault}."
        steps.error(Rule.THRESHOLDS, "gateway_values.thresholds", text)
    return thresholds


def endpoint_in(position: Occurrence) -> Endpoint:
    uri, *more = node.values if (node := position.get("FTX+Z17")) else [""]
    return Endpoint(
        uri=uri,
        ipv6_uri=more[0] if more else None,
        issuer=position.value("FTX+Z24"),
        subject=position.value("FTX+Z23"),
    )


def thresholds_in(position: Occurrence) -> tuple[Threshold, ...]:
    rows = (node.values for node in position.all("CCI+Z60"))
    return tuple(Threshold(position=code, upper=upper, lower=lower) for code, upper, lower in rows)


def endpoint_segments(endpoint: Endpoint) -> list[str]:
    return [
        text_segment("Z17", endpoint.uri, endpoint.ipv6_uri or ""),
        text_segment("Z24", endpoint.issuer),
        text_segment("Z23", endpoint.subject),
    ]


def threshold_segments(thresholds: Iterable[Threshold]) -> list[str]:
    return [
        f"CCI+Z60++{t.position}:::{Decimal(t.upper):f}:{Decimal(t.lower):f}" for t in thresholds
    ]


def _threshold(steps: Review, positions: Offer, field: str, value: object) -> Threshold:
    given = steps.record(Threshold, field, value)
    position = positions.checked(steps, f"{field}.position", given.position)
    upper = number(steps, f"{field}.upper", given.upper)
    lower = number(steps, f"{field}.lower", given.lower)
    if upper < lower and steps.ok(f"{field}.lower"):
        text = f"{upper} is below the lower threshold {lower}. Swap or correct them."
        steps.error(Rule.THRESHOLD_ORDER, f"{field}.upper", text)
    return Threshold(position=position, upper=upper, lower=lower)


def _advise_address(steps: Review, field: str, uri: str, version: int, condition: str) -> None:
    try:
        parts = urlsplit(uri if "//" in uri else f"//{uri}")
        fits = ip_address(parts.hostname or "").version == version and parts.port is not None
    except ValueError:
        fits = False
    if steps.ok(field) and not fits:
        example = "192.0.2.10" if version == 4 else "[2001:db8::10]"
        steps.warn(
            Rule.URI,
            field,
            f"{quoted(uri)} should name an IPv{version} address and a port {condition}, "
            f"like https://{example}:8443/.",
        )

"""What a position for the smart meter gateway carries: an endpoint, and thresholds."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, cast

from attrs import frozen

from ..composition import segments
from ..edifact.occurrences import Occurrence
from ..edifact.writer import Segments
from ..market.products import Product, chapters, products_by_code, products_that_watch
from ..pickles import OpensOldPickles
from ..problems import Rule
from ..steps.given import Given
from ..steps.ids import repeats
from ..steps.links import UrlLike, advise_on_target, url_text
from ..steps.numbers import Number, number
from ..steps.product_fit import Allowed, name_to_give
from ..steps.products import ProductLike, product_code
from ..steps.values import checked_text

# A distinguished name starts with an attribute and its value, such as "C = DE" or "/2.5.4.6=DE".
# The label that OpenSSL prints before it is no part of it.
_DISTINGUISHED_NAME = re.compile(r"/?(?!issuer|subject)[\w.-]{1,40} *= *[^= ]", re.IGNORECASE)
# Unless it is told otherwise, OpenSSL prints an umlaut as its two bytes in UTF-8: \C3\B6.
_ESCAPED_LETTER = r"(?i)\\x?C3\\x?([89AB][0-9A-F])"
_IPV4_FORM = "name an IPv4 address and a port [515], like https://192.0.2.10:8443/"
_IPV6_FORM = "name an IPv6 address and a port [516], like https://[2001:db8::10]:8443/"
_NAME_IN_A_CERTIFICATE = (
    "the distinguished name that stands in the certificate, like 'C = DE, O = SM-PKI-DE, "
    "CN = Beispiel.CA'. `openssl x509 -noout -issuer -subject -nameopt oneline,-esc_msb -in FILE` "
    "prints both. Copy what follows issuer= or subject="
)


@frozen(kw_only=True, init=False, getstate_setstate=False)
class Endpoint(OpensOldPickles):
    """Your server, to which the smart meter gateway connects, and that server's certificate.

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

    def __init__(
        self, *, uri: UrlLike, ipv6_uri: UrlLike | None = None, issuer: str, subject: str
    ) -> None:
        """A URI may be an object such as pydantic's `HttpUrl`. A built request has its text."""
        cast(Any, self).__attrs_init__(uri=uri, ipv6_uri=ipv6_uri, issuer=issuer, subject=subject)


def checked_endpoint(given: Given) -> Endpoint:
    given = given.parts(Endpoint)
    first, second = given["uri"], given["ipv6_uri"]
    uri, ipv6_uri = url_text(first), None
    if second.definition:
        if not second:
            second.missing("FTX+Z17 holds an IPv4 and an IPv6 URI [515] [516].")
        ipv6_uri = url_text(second)
        advise_on_target(first, uri, _IPV4_FORM, version=4)
        advise_on_target(second, ipv6_uri, _IPV6_FORM, version=6)
    else:
        advise_on_target(first, uri)
        if second:
            reason = f"has no place in {given.steps.edition}, which carries one URI."
            second.unwanted(Rule.EDITION, reason)
    issuer, subject = _distinguished_name(given["issuer"]), _distinguished_name(given["subject"])
    return Endpoint(uri=uri, ipv6_uri=ipv6_uri, issuer=issuer, subject=subject)


def _distinguished_name(given: Given) -> str:
    name = checked_text(given, _NAME_IN_A_CERTIFICATE)
    if given.ok and (fault := _fault_in(name)):
        why = f"{fault}, so the gateway cannot recognise the certificate [967]."
        given.warn(Rule.CERTIFICATE, f"{given.shown} {why} Pass {_NAME_IN_A_CERTIFICATE}.")
    return name


def _fault_in(name: str) -> str:
    if not _DISTINGUISHED_NAME.match(name):
        return "is no distinguished name"
    if "issuer=" in name or "subject=" in name:
        return "holds both names"
    if "\\" in name and (escape := re.search(_ESCAPED_LETTER, name)):
        letter = bytes([0xC3, int(escape[1], 16)]).decode()
        return f"has {escape[0]} in place of {letter}"
    return ""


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


@frozen(kw_only=True, getstate_setstate=False)
class Threshold(OpensOldPickles):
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

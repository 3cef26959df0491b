"""Valid requests over all use cases and editions, with hostile text."""

from datetime import UTC, date, datetime, timedelta

from hypothesis import strategies as st

import reqote_builder as reqote
from reqote_builder.edifact.charset import is_misdecoded
from reqote_builder.guides.editions import EDITIONS as ALL_EDITIONS
from tests.support.requests import (
    GAS_THEM,
    GAS_US,
    GLN_THEM,
    GLN_US,
    GRID,
    IN_1_2,
    IN_1_3,
    IN_1_3B,
    IN_AHB_1_1,
    IN_AHB_1_2,
    MALO,
    MELO,
    NELO,
    OTHER_MALO,
    SR,
    THEM,
    TR,
    US,
    threshold,
)

EDITIONS = [IN_1_2, IN_1_3, IN_1_3B, IN_AHB_1_1, IN_AHB_1_2]
"""A moment within each edition. Those that are added to the package join by themselves."""
EDITIONS += [f"{each.start:%Y-%m-%dT%H:%MZ}" for each in ALL_EDITIONS[len(EDITIONS) :]]
PLACES = {
    "Marktlokation": MALO,
    "Tranche": OTHER_MALO,
    "Messlokation": MELO,
    "Netzlokation": NELO,
    "Steuerbare Ressource": SR,
}
PIECES = [*"?+:' .,aZ0äßÿ¿\xad\\\"=%{", "??", "?'", "UNA", "UNT+1+1'", "UNA:+.? '"]


def text(longest):
    pieces = st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join)
    stretched = st.builds(lambda piece, n: (piece * n)[:longest], pieces, st.sampled_from([1, 700]))
    return stretched.map(str.strip).filter(lambda value: value and not is_misdecoded(value))


days = st.dates(date(2023, 1, 1), date(2060, 1, 1))
phones = st.from_regex(r"\+[0-9]{5,15}", fullmatch=True)
emails = st.from_regex(r"[a-z?+:']{1,6}@[a-z]{1,6}\.de", fullmatch=True)
numbers = st.decimals("-999999.999", "999999.999", places=3)


def addresses(*phone_parts):
    optional = {"email": emails} | dict.fromkeys(phone_parts, phones)
    return st.fixed_dictionaries({}, optional=optional).filter(bool)


def products(chapters, level=None, role=None):
    return [
        product
        for product in reqote.products.values()
        if set(chapters) & set(product.chapters)
        and (level is None or level in product.levels)
        and (role is None or role in product.roles)
    ]


def _header(draw, builder, when, *, contact=True):
    builder = builder.created_at(when).sender(draw(st.sampled_from([US, GLN_US]))).receiver(THEM)
    builder = builder.document_number(draw(text(70))).message_reference(draw(text(14)))
    if not contact:
        return builder
    media = draw(addresses("phone", "other_phone", "mobile", "fax"))
    return builder.contact(draw(text(256)), **media)


def _endpoint(draw, when):
    uris = {"uri": text(2560)} if when == IN_1_3 else {"uri": text(512), "ipv6_uri": text(512)}
    parts = uris | {"issuer": text(2560), "subject": text(2560)}
    return reqote.Endpoint(**draw(st.fixed_dictionaries(parts)))


def _gateway(draw, when, product):
    thresholds = []
    if product.threshold_chapter:
        options = st.sampled_from(products([product.threshold_chapter]))
        for position in draw(st.lists(options, min_size=1, max_size=3, unique=True)):
            lower, upper = sorted([draw(numbers), draw(numbers)])
            thresholds.append(threshold(upper, lower, position.code))
    return {"product": product.code, "endpoint": _endpoint(draw, when), "thresholds": thresholds}


@st.composite
def takeovers(draw, editions):
    builder = _header(draw, reqote.device_takeover(), draw(st.sampled_from(editions)))
    sector = draw(st.sampled_from(["power", "gas"]))
    ours, theirs = (US, THEM) if sector == "power" else (GAS_US, GAS_THEM)
    builder = builder.sender(draw(st.sampled_from([ours, GLN_US])))
    builder = builder.receiver(draw(st.sampled_from([theirs, GLN_THEM])))
    return builder.sector(sector).location(MELO).start(draw(days))


@st.composite
def billings(draw, editions):
    builder = _header(draw, reqote.msb_billing(), draw(st.sampled_from(editions))).location(MALO)
    return (builder.start if draw(st.booleans()) else builder.earliest_start)(draw(days))


@st.composite
def esa_requests(draw, editions):
    when = draw(st.sampled_from(editions))
    builder = _header(draw, reqote.esa_values(), when)
    level = draw(st.sampled_from(list(PLACES)[: 3 if when == IN_1_2 else 4]))
    builder = (builder.tranche if level == "Tranche" else builder.location)(PLACES[level])
    start = datetime(2027, 1, 1, tzinfo=UTC) + timedelta(minutes=draw(st.integers(0, 10**6)))
    builder = builder.start(start)
    if draw(st.booleans()):
        builder = builder.note(draw(text(2560)))
    if when >= IN_1_3B and level == "Messlokation" and draw(st.integers(0, 3)):
        product = draw(st.sampled_from(products(["4.6.2"])))
        builder = builder.gateway_values(**_gateway(draw, when, product))
        if draw(st.booleans()):
            return builder
    chapters = ["4.6.1"] if when >= IN_1_3B else ["4.6.1", "4.6.2"]
    return builder.backend_values(draw(st.sampled_from(products(chapters, level))).code)


@st.composite
def configurations(draw, editions):
    when = draw(st.sampled_from([edition for edition in editions if edition >= IN_1_3]))
    role = draw(st.sampled_from(["NB", "LF"]))
    builder = _header(draw, reqote.configuration(role=role), when)
    if draw(st.booleans()):
        builder = builder.start(draw(days))
    else:
        operator = draw(st.sampled_from([GRID, GLN_THEM]))
        builder = builder.msb_change(transaction=draw(text(70)), grid_operator=operator)
    if draw(st.booleans()):
        builder = builder.replaces(document=draw(text(70)), transaction=draw(st.integers(0, 99999)))
    kinds = {MALO: "pb", MELO: "bg", NELO: "pcb", SR: "spc"}
    place = draw(st.sampled_from(list(kinds)))
    ordered = draw(st.sets(st.sampled_from(kinds[place]), min_size=1))
    if "s" in ordered:
        builder = builder.switching_times("9991000000713", definition=draw(text(3)))
    if "p" in ordered:
        builder = builder.power_curve("9991000000721", definition=draw(text(3)))
    if "c" in ordered:
        endpoint = _endpoint(draw, when) if when == IN_1_3 else None
        builder = builder.control_channel("9991000000739", endpoint=endpoint)
    if "b" in ordered:
        builder = builder.backend_values("9991000000218")
    if "g" in ordered:
        product = draw(st.sampled_from(products(["4.4"], role=role)))
        order = _gateway(draw, when, product)
        builder = builder.gateway_values(**order, self_service=draw(st.booleans()))
    return builder.location(place)


@st.composite
def technology_changes(draw, editions):
    when = draw(st.sampled_from([edition for edition in editions if edition >= IN_AHB_1_1]))
    role = draw(st.sampled_from(["NB", "LF"]))
    contact = when == IN_AHB_1_1 and draw(st.booleans())
    builder = _header(draw, reqote.technology_change(role=role), when, contact=contact)
    level = draw(st.sampled_from([level for level in PLACES if products(["7.1"], level, role)]))
    options = st.sampled_from([product.code for product in products(["7.1"], level, role)])
    codes, start = draw(st.lists(options, min_size=1, unique=True)), draw(days)
    builder = builder.location(PLACES[level]).products(*codes)
    builder = builder.window(start, start + timedelta(days=draw(st.integers(1, 400))))
    if "9991000002339" in codes:
        builder = builder.market_locations(MALO, OTHER_MALO)
    if level != "Messlokation":
        builder = builder.technical_resources(TR)
    if role == "LF":
        builder = builder.customer(draw(text(256)), **draw(addresses("phone", "mobile")))
        if draw(st.booleans()):
            builder = builder.power_of_attorney(draw(text(2560)), password=draw(text(17)))
    return builder


def builders(editions=EDITIONS):
    kinds = [takeovers, billings, esa_requests, configurations, technology_changes]
    return st.one_of(kind(editions) for kind in kinds)

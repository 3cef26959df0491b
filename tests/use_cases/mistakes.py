"""Builders with one mistake each: the rule, the field, and words from the text."""

from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

from attrs import evolve

import reqote_builder as reqote
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    DAY,
    EMPTY_CONFIGURATION,
    EMPTY_ESA,
    ENDPOINT,
    ESA,
    GAS_THEM,
    GAS_US,
    GLN_THEM,
    GLN_US,
    GRID,
    IN_1_2,
    IN_1_3,
    IN_1_3B,
    MALO,
    MELO,
    NELO,
    SR,
    SUPPLIER_CHANGE,
    TAKEOVER,
    TR,
    UNDATED_BILLING,
    UNDATED_CONFIGURATION,
    US,
    addressed,
    empty_change,
    esa_gateway,
    threshold,
)

ANONYMOUS = addressed(reqote.device_takeover()).location(MELO).start(DAY)
GLNS = TAKEOVER.sender(GLN_US).receiver(GLN_THEM)
AT_MELO = EMPTY_CONFIGURATION.location(MELO)
OLD_ESA = EMPTY_ESA.created_at(IN_1_3)
CONTROL_BOX = empty_change().location(SR).products("9991000002363")
THRESHOLDS = "gateway_values.thresholds"


def reached(**addresses):
    return TAKEOVER.contact("A", **addresses)


def named(name):
    return TAKEOVER.contact(name, phone="+49305550100")


def at_endpoint(**changes):
    return esa_gateway(threshold(), endpoint=evolve(ENDPOINT, **changes))


def channel(endpoint):
    return EMPTY_CONFIGURATION.control_channel("9991000000739", endpoint=endpoint)


def gateway(product="9991000000812", self_service=True):
    return AT_MELO.gateway_values(product, endpoint=ENDPOINT, self_service=self_service)


# fmt: off
ERRORS = [
    ("missing", "contact", "CTA", ANONYMOUS),
    ("missing", "contact", "email=", reached()),
    ("missing", "contact.name", "empty", named("  ")),
    ("missing", "start", "earliest_start(...)", UNDATED_BILLING),
    ("missing", "start", "[15] [16]", UNDATED_CONFIGURATION.control_channel("9991000000739")),
    ("missing", "sector", "[UB3]", GLNS),
    ("missing", "location", "tranche(...)", EMPTY_ESA.backend_values("9991000003056")),
    ("missing", "backend_values", "position", EMPTY_ESA.location(MALO)),
    ("missing", "switching_times", "control_channel(...)", EMPTY_CONFIGURATION),
    ("missing", "products", "position", empty_change()),
    ("missing", "customer", "[35]", empty_change("LF").products("9991000002305")),
    ("missing", "market_locations", "[44]", CHANGE.products("9991000002339")),
    ("missing", "technical_resources", "[45]", CONTROL_BOX),
    ("missing", "technical_resources", "[27]", empty_change().location(NELO).products("9991000002389")),
    ("missing", "gateway_values.endpoint.ipv6_uri", "[516]", at_endpoint(ipv6_uri=None)),
    ("missing", "control_channel.endpoint", "FTX+Z17", channel(None).created_at(IN_1_3)),
    ("wrong-type", "sender", "9900259000002.0 has the type float", TAKEOVER.sender(float(US))),
    ("wrong-type", "note", "None", ESA.note(None)),
    ("wrong-type", "start", "a day such as", TAKEOVER.start(20270201)),
    ("wrong-type", "products[1]", "list", CHANGE.products(["9991000002313"])),
    ("wrong-type", "gateway_values.self_service", "'false'", gateway(self_service="false")),
    ("wrong-type", "gateway_values.endpoint", "Endpoint(", esa_gateway(threshold(), endpoint="x")),
    ("wrong-type", f"{THRESHOLDS}[0].upper", "bool", esa_gateway(threshold(True))),
    ("choice", "role", "'NB' or 'LF'", empty_change("MSB").products("9991000002305")),
    ("choice", "sector", "'water'", GLNS.sector("water")),
    ("character", "contact.name", "U+0141", named("Łódź")),
    ("character", "contact.name", "'\\n'", named("A\n")),
    ("character", "note", "U+0085", ESA.note("a\x85b")),
    ("misdecoded", "contact.name", "UTF-8", named("BÃ¼ro Süd")),
    ("misdecoded", "contact.name", "UTF-8", named("StraÃŸe")),
    ("misdecoded", "contact.name", "UTF-8", named("中".encode().decode("latin-1"))),
    ("too-long", "message_reference", "14", TAKEOVER.message_reference("x" * 15)),
    ("too-long", "document_number", "70", TAKEOVER.document_number("x" * 71)),
    ("too-long", "contact.name", "256", named("x" * 257)),
    ("too-long", "contact.email", "512", reached(email="a@b." + "c" * 509)),
    ("too-long", "note", "2560", ESA.note("x" * 2561)),
    ("too-long", "gateway_values.endpoint.uri", "512", at_endpoint(uri="x" * 513)),
    ("too-long", "power_curve.definition", "3", CONFIGURATION.power_curve("9991000000721", definition="ABCD")),
    ("too-long", "replaces.transaction", "5", CONFIGURATION.replaces(document="A", transaction=123456)),
    ("too-long", "power_of_attorney.password", "17", SUPPLIER_CHANGE.power_of_attorney("https://example.org/v", password="x" * 18)),
    ("too-many", "technical_resources", "99", CONTROL_BOX.technical_resources(*[TR] * 100)),
    ("too-many", THRESHOLDS, "999", esa_gateway(*[threshold()] * 1000)),
    ("identifier", "sender", "has 12 digits. Pass a market partner ID (13 digits)", TAKEOVER.sender(US[:-1])),
    ("identifier", "location", "'\\n'", BILLING.location(MALO + "\n")),
    ("identifier", "location", "fullwidth digit four", BILLING.location("４" + MALO[1:])),
    ("wrong-kind", "location", "looks like a Marktlokation. Pass a Messlokation", TAKEOVER.location(MALO)),
    ("wrong-kind", "location", "[950]", BILLING.location(MELO)),
    ("wrong-kind", "location", "Steuerbare Ressource.", ESA.location(SR)),
    ("wrong-kind", "location", "Technische Ressource.", CONFIGURATION.location(TR)),
    ("wrong-kind", "location", "Marktlokation.", CHANGE.location(MALO)),
    ("wrong-kind", "technical_resources[0]", "[922]", CONTROL_BOX.technical_resources(SR)),
    ("check-digit", "sender", "would be 2", TAKEOVER.sender("9900259000003")),
    ("check-digit", "receiver", "would be 9", TAKEOVER.receiver("4078901000020")),
    ("check-digit", "location", "would be 7", CONFIGURATION.location("C816417ST78")),
    ("check-digit", "products[1]", "product code", CHANGE.products("9991000002314")),
    ("time", "start", "which is the day", TAKEOVER.start("02/01/2027")),
    ("time", "start", "no date", TAKEOVER.start("2027-02")),
    ("time", "start", "no date", TAKEOVER.start("30.02.2027")),
    ("time", "start", "no date", TAKEOVER.start("2027-W53-1")),
    ("time", "start", "no date", ESA.start("2027W531T10:00Z")),
    ("time", "start", "out of range", TAKEOVER.start(date.min)),
    ("time", "start", "seconds", ESA.start("2027-02-01T10:17:01Z")),
    ("time", "start", "never show", ESA.start(datetime(2027, 3, 28, 2, 30, tzinfo=ZoneInfo("Europe/Berlin")))),
    ("naive-time", "start", "date(2027, 2, 1)", TAKEOVER.start(datetime(2027, 2, 1))),
    ("naive-time", "created_at", "zone", TAKEOVER.created_at("01.10.2026 08:00")),
    ("day-boundary", "start", "06:00 German time [UB3]", GLNS.sector("gas").start("2027-01-31T23:00Z")),
    ("day-boundary", "earliest_start", "[UB1]", UNDATED_BILLING.earliest_start("2027-01-31T23:00:01Z")),
    ("day-boundary", "window.end", "must end at", CHANGE.window(DAY, "2027-05-01T00:00Z")),
    ("future", "created_at", "[494]", TAKEOVER.created_at("2999-01-01")),
    ("window", "window.end", "not after", CHANGE.window(DAY, DAY)),
    ("version", "version", "'1.2', '1.3', '1.3b' or '1.3c'", TAKEOVER.version("1.3a")),
    ("edition", "created_at", "2022-10-01", TAKEOVER.created_at("2022-09-30")),
    ("edition", "version", "MIG 1.2", CONFIGURATION.version("1.2")),
    ("edition", "created_at", "2025-10-01", CHANGE.created_at(IN_1_3B)),
    ("edition", "contact", "AHB 1.2", CHANGE.contact("A", phone="+49305550100")),
    ("edition", "location", "Netzlokation", OLD_ESA.created_at(IN_1_2).location(NELO).backend_values("9991000000763")),
    ("edition", "gateway_values", "backend_values(...)", esa_gateway(threshold()).created_at(IN_1_3)),
    ("edition", "control_channel.endpoint", "1.3c", channel(ENDPOINT)),
    ("edition", "control_channel.endpoint.ipv6_uri", "one URI", channel(ENDPOINT).created_at(IN_1_3)),
    ("power-only", "receiver", "[10]", BILLING.receiver(GAS_THEM)),
    ("power-only", "msb_change.grid_operator", "[10]", UNDATED_CONFIGURATION.control_channel("9991000000739").msb_change(transaction="1", grid_operator=GAS_US)),
    ("sector", "receiver", "gas partner", TAKEOVER.receiver(GAS_THEM)),
    ("sector", "sector", "belong to power", TAKEOVER.sector("gas")),
    ("one-of", "earliest_start", "[1] [2]", BILLING.earliest_start(DAY)),
    ("one-of", "tranche", "location", ESA.tranche(MALO)),
    ("one-of", "msb_change", "[15] [16]", CONFIGURATION.msb_change(transaction="1", grid_operator=GRID)),
    ("not-allowed", "switching_times", "[28]", CONFIGURATION.location(NELO)),
    ("not-allowed", "power_curve", "[25]", AT_MELO.power_curve("9991000000721", definition="A")),
    ("not-allowed", "control_channel", "[27]", channel(None).location(MALO)),
    ("not-allowed", "customer", "[35]", CHANGE.customer("A", phone="+49305550100")),
    ("not-allowed", "power_of_attorney", "[35]", CHANGE.power_of_attorney("https://example.org/v", password="p")),
    ("not-allowed", "market_locations", "[44]", CHANGE.market_locations(MALO)),
    ("not-allowed", "technical_resources", "[45]", CHANGE.technical_resources(TR)),
    ("repeated-step", "backend_values", "without('backend_values')", ESA.backend_values("9991000003147")),
    ("duplicate", "products[1]", "twice", CHANGE.products("9991 00000 230 5")),
    ("duplicate", f"{THRESHOLDS}[1].position", "twice", esa_gateway(threshold(), threshold(20))),
    ("email", "contact.email", "[939]", reached(email="a@b")),
    ("email", "contact.email", "[514]", reached(email="a@b.de; c@d.de")),
    ("phone", "contact.phone", "[940]", reached(phone="5550100")),
    ("phone", "contact.fax", "[940]", reached(fax="030 5550100 oder 101")),
    ("phone", "contact.mobile", "[514]", reached(mobile="0171 5550100 / 0171 5550101")),
    ("number", f"{THRESHOLDS}[0].upper", "[906]", esa_gateway(threshold("1.0001"))),
    ("number", f"{THRESHOLDS}[0].upper", "[906]", esa_gateway(threshold(1.1 + 2.2))),
    ("number", f"{THRESHOLDS}[0].lower", "[906]", esa_gateway(threshold(1, Decimal("1e-999999")))),
    ("number", f"{THRESHOLDS}[0].upper", "[962]", esa_gateway(threshold(1_000_000))),
    ("number", f"{THRESHOLDS}[0].upper", "with a point", esa_gateway(threshold("1,5"))),
    ("number", "replaces.transaction", "digits", CONFIGURATION.replaces(document="A", transaction=-1)),
    ("threshold-order", f"{THRESHOLDS}[0].upper", "below", esa_gateway(threshold(1, "1.001"))),
    ("thresholds", THRESHOLDS, "chapter 4.7.1", esa_gateway()),
    ("thresholds", THRESHOLDS, "[38]", gateway("9991000000870")),
    ("thresholds", THRESHOLDS, "takes no", esa_gateway(threshold(), product="9991000000432")),
    ("product", "backend_values", "[41]", EMPTY_ESA.location(MELO).backend_values("9991000000432")),
    ("product", "backend_values", "not for a Netzlokation", ESA.location(NELO)),
    ("product", "backend_values", "not for a Tranche", EMPTY_ESA.tranche(MALO).backend_values("9991000003056")),
    ("product", "backend_values", "for a Tranche", OLD_ESA.location(MALO).backend_values("9991000000755")),
    ("product", "backend_values", "Chapter 4.5 is empty", AT_MELO.backend_values("9991000000771")),
    ("product", "products[1]", "not by an LF", SUPPLIER_CHANGE.products("9991000002321")),
    ("product", "products[1]", "not for a Messlokation", CHANGE.products("9991000002363")),
    ("product", f"{THRESHOLDS}[0].position", "[37]", esa_gateway(threshold(position="9991000001034"))),
]
WARNINGS = [
    ("not-in-force", "version", "2026-10-05", TAKEOVER.version("1.3")),
    ("unknown-product", "products[1]", "1.3c", CHANGE.products("9991000000078")),
    ("unknown-product", "backend_values", "cannot be verified", ESA.created_at(IN_1_2)),
    ("unknown-product", "backend_values", "only from 2024-08-06", ESA.created_at(IN_1_3).start("2024-08-05")),
    ("unknown-product", "gateway_values.product", "only from 2023-10-01", esa_gateway(threshold()).start("2023-09-30")),
    ("unknown-product", "backend_values", "Chapter 4.5 is empty", AT_MELO.backend_values("9991000000078")),
    ("past", "start", "2026-10-04 is before 2026-10-05", CONFIGURATION.start("2026-10-04")),
    ("past", "window.end", "ended on 2026-10-05", CHANGE.window("2026-09-01", "2026-10-05")),
    ("not-kept", "power_of_attorney.password", "blanks", SUPPLIER_CHANGE.power_of_attorney("https://example.org/v", password="abc ")),
    ("uri", "gateway_values.endpoint.uri", "IPv4", at_endpoint(uri="https://example.org:443")),
    ("uri", "gateway_values.endpoint.ipv6_uri", "port", at_endpoint(ipv6_uri="https://[::1]/")),
    ("certificate", "gateway_values.endpoint.subject", "CN = ", at_endpoint(subject="/etc/ssl/emt.crt")),
    ("repeated-id", "technical_resources[1]", TR, CONTROL_BOX.technical_resources(TR, TR)),
]
# fmt: on

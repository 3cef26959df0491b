"""The expected segments follow the handbook tables of ORDERS 1.4c and IFTSTA 2.1."""

import pickle

import pytest

import reqote_builder as reqote
from tests.support.answers import as_test
from tests.support.orders import GATEWAY, ORDERED_AT, devices, numbered, order, quoted
from tests.support.requests import GAS_THEM, GAS_US, GLN_THEM, GLN_US, MALO, THEM, US, found, utc

START = "DTM+203:202701312300?+00:303'"
OURS, THEIRS = f"NAD+MS+{US}::293'", f"NAD+MR+{THEM}::293'"
CONTACT = "CTA+IC+:Technik'COM+?+49305550100:TE'"
TAKEOVER = f"RFF+AAG:Q1'RFF+Z13:17001'{OURS}{CONTACT}{THEIRS}"
ORDERS = [
    (devices().devices("01"), "Z10", f"{START}{TAKEOVER}LIN+1'RFF+Z03:1'"),
    (
        devices().gateway(3, **GATEWAY).start("2027-07-01"),
        "Z10",
        f"DTM+203:202706302200?+00:303'{TAKEOVER}LIN+1'RFF+Z03:1'LIN+2'"
        "FTX+Z29+++192.0.2.1?:443:[2001?:db8?:?:2]?:443:192.0.2.3?:123'"
        "FTX+Z30+++https?://ca.example.org:gwa.example:815'FTX+Z31+++7000'"
        "FTX+Z32+++s3cr3t?+apn'RFF+Z03:3'",
    ),
    (
        order(15002, "DTM+203", "DTM+469"),
        "Z29",
        f"{START}IMD++Z01'RFF+AAG:Q1'RFF+Z13:17005'{OURS}{THEIRS}NAD+DP'LOC+172+{MALO}'",
    ),
    (
        order(15003).delivery("subscription"),
        "Z57",
        f"{START}IMD++Z01'RFF+AAG:Q1'RFF+Z13:17007'{OURS}{THEIRS}",
    ),
    (
        order(15003).delivery("Once"),
        "Z57",
        f"{START}IMD++Z03'RFF+AAG:Q1'RFF+Z13:17007'{OURS}{THEIRS}",
    ),
    (order(15004, "Q1", " Q?+1"), "Z74", f"RFF+AAG: Q?+1'RFF+Z13:17131'{OURS}{THEIRS}"),
    (
        order(15005),
        "Z93",
        "DTM+469:202701312300?+00:303'DTM+472:202704302200?+00:303'RFF+ACW:P1'RFF+AAG:Q1'"
        f"RFF+Z13:17011'{OURS}{THEIRS}",
    ),
    (
        order(15005).window("2027-03-01", "2027-03-02").price_sheet("P2"),
        "Z93",
        "DTM+469:202702282300?+00:303'DTM+472:202703012300?+00:303'RFF+ACW:P2'RFF+AAG:Q1'"
        f"RFF+Z13:17011'{OURS}{THEIRS}",
    ),
]


@pytest.mark.parametrize(("builder", "code", "body"), ORDERS)
def test_an_order(builder, code, body):
    built = builder.build()
    assert built.warnings == () and built.to_edifact() == (
        f"UNH+M1+ORDERS:D:09B:UN:1.4c'BGM+{code}+O1'DTM+137:202610060930?+00:303'{body}"
        f"UNS+S'UNT+{body.count(chr(39)) + 5}+M1'"
    )


@pytest.mark.parametrize(
    ("changes", "code", "status"),
    [((), " a03", "A03:E_0208"), (("RFF+AAV:D1'", ""), "A06", "A06:E_0205")],
)
def test_a_decline(changes, code, status):
    declined = numbered(reqote.decline(quoted(15002, *changes), code)).build()
    assert declined.to_bytes().decode() == (
        f"UNA:+.? 'UNB+UNOC:3+{US}:500+{THEM}:500+261006:0930+F9'UNH+M1+IFTSTA:D:18A:UN:2.1'"
        f"BGM+Z09+O1'DTM+137:202610060930?+00:303'{THEIRS}{OURS}CNI+1'LOC+172+{MALO}'"
        f"STS+Z20+Z32+{status}'RFF+Z13:21032'RFF+AAG:Q1'UNT+11+M1'UNZ+1+F9'"
    )
    assert declined.filename == f"IFTSTA__{US}_{THEM}_20261006_F9.txt"


@pytest.mark.parametrize(
    ("ours", "theirs", "qualifiers"), [(GAS_US, GAS_THEM, (502, 332)), (GLN_US, GLN_THEM, (14, 9))]
)
def test_a_gas_day_starts_at_six(ours, theirs, qualifiers):
    builder = devices(US, ours, THEM, theirs, "202701312300", "202702010500").start("2027-03-01")
    text = builder.build().to_bytes().decode()
    assert "DTM+203:202703010500?+00:303'" in text
    assert f"+{ours}:{qualifiers[0]}+" in text and f"NAD+MR+{theirs}::{qualifiers[1]}'" in text


def test_wrong_check_digits_are_taken_as_they_stand():
    built = order(15002, THEM, "9900000000001", MALO, "41373559242").build()
    assert built.warnings == () and "LOC+172+41373559242'" in built.to_edifact()


def test_the_order_and_its_file(tmp_path):
    built = order(15004, "+A1'UNH", as_test("+A1'UNH")).build()
    assert (built.pruefidentifikator, built.quote_number, built.test) == ("17131", "Q1", True)
    assert (built.document_number, built.created_at) == ("O1", utc(ORDERED_AT))
    path = built.write(tmp_path / "out")
    assert (
        path.name == f"ORDERS__{US}_{THEM}_20261006_F9.txt" and b"+F9++++++1'" in path.read_bytes()
    )
    with pytest.raises(FileExistsError):
        built.write(tmp_path / "out")
    with pytest.raises(AttributeError):
        built.test = False
    assert not reqote.check(path).ok and not isinstance(built, reqote.Message)


def test_each_build_has_new_references():
    first, second = (reqote.accept(quoted(15004)).build() for _ in range(2))
    assert first.document_number != second.document_number
    assert first.interchange_reference != second.interchange_reference


def test_builders_and_orders_can_be_pickled_and_hide_the_apn():
    builder = devices().gateway(3, **GATEWAY)
    built = pickle.loads(pickle.dumps(builder)).build()
    assert pickle.loads(pickle.dumps(built)) == builder.build()
    assert repr(builder).startswith("<accept(quote='Q1', ") and "s3cr3t" not in repr(
        [builder, built]
    )
    assert found(builder.without("gateway").problems()) == [("missing", "gateway")]

"""Addresses, links, passwords and certificates: as applications hold them, and where they fail."""

import attrs
import httpx
import pytest
from pydantic import BaseModel, HttpUrl, SecretStr

import reqote_builder as reqote
from tests.support.requests import (
    CHANGE,
    EMPTY_CONFIGURATION,
    ENDPOINT,
    IN_1_3,
    OLD_ENDPOINT,
    empty_change,
    esa_gateway,
    found,
    threshold,
)

SUPPLIER = empty_change("LF").products("SMART_METER").customer("A", email="a@example.org")


def attorney(url="https://example.org/v", password="s3cr3t"):
    return SUPPLIER.power_of_attorney(url, password=password)


def gateway(**parts):
    return esa_gateway(threshold(), endpoint=attrs.evolve(ENDPOINT, **parts))


def warning_of(builder):
    (warning,) = builder.build().warnings
    assert reqote.from_dict(builder.build().to_dict()) == builder.build()
    return warning


@pytest.mark.parametrize("url_type", [HttpUrl, httpx.URL])
def test_an_object_for_a_url_counts_as_its_text(url_type):
    link, target = "https://example.org/v", "https://192.0.2.1:8443/"
    assert attorney(url_type(link)).build() == attorney(link).build()
    assert gateway(uri=url_type(target)).build() == gateway(uri=target).build()
    assert "so pass text" in warning_of(gateway(uri=url_type("https://192.0.2.1:443/"))).text
    assert "so pass text" not in warning_of(gateway(uri="https://192.0.2.1/")).text
    assert found(CHANGE.document_number(url_type(link)).problems())[0][0] == "wrong-type"


def test_a_pydantic_model_builds_but_its_json_has_lost_the_password():
    class Attorney(BaseModel):
        url: HttpUrl
        password: SecretStr

    model, data = (
        Attorney(url="https://example.org/v", password="s3cr3t"),
        SUPPLIER.build().to_dict(),
    )
    message = reqote.from_dict(data | {"power_of_attorney": model.model_dump()})
    assert message == attorney().build() and not message.warnings
    masked = reqote.from_dict(data | {"power_of_attorney": model.model_dump(mode="json")})
    assert found(masked.warnings) == [("password", "power_of_attorney.password")]


def test_a_faulty_secret_is_not_shown():
    (problem,) = attorney(password=SecretStr("s3cr3t€")).problems()
    assert problem.rule == "character" and "s3cr3t" not in problem.text


@pytest.mark.parametrize(
    ("part", "uri"),
    [
        ("uri", "https://0.0.0.0:443/"),
        ("uri", "127.0.0.1:8443"),
        ("uri", "https://localhost:8443/"),
        ("uri", "https://169.254.0.7/"),
        ("ipv6_uri", "https://[::]:443/"),
        ("ipv6_uri", "https://[::1]:443/"),
        ("ipv6_uri", "https://[fe80::1]:443/"),
        ("ipv6_uri", "https://[::ffff:127.0.0.1]:443/"),
    ],
)
def test_a_target_that_no_gateway_can_reach(part, uri):
    warning = warning_of(gateway(**{part: uri}))
    assert (warning.rule, warning.field) == ("uri", f"gateway_values.endpoint.{part}")
    assert warning.text.startswith("no gateway can reach")


def test_an_edition_with_one_address_warns_too():
    endpoint = attrs.evolve(OLD_ENDPOINT, uri="https://127.0.0.1/")
    builder = EMPTY_CONFIGURATION.created_at(IN_1_3).control_channel(endpoint=endpoint)
    assert warning_of(builder).rule == "uri"


@pytest.mark.parametrize(
    "url",
    [
        *["/media/17.pdf", "media/17.pdf", "./17", "../a/17", "~/17", "FILE:///tmp/17"],
        *[r"C:\Akten\17", "C:/Akten/17", r"\\server\akten\17", "Vollmacht 17.PDF", "v.2027.docx"],
        *["Vollmacht", "0", "-", "s. Anlage", "Vollmacht Nr.17", "Akte: 17", "hv@example.com"],
        *["Vollmacht_12.03.2026", "vollmacht.example.com", "https://example.org/vollm..."],
        *["https://", "https:///17", "https://:8443/17", "mailto:hv@example.com"],
    ],
)
def test_a_power_of_attorney_that_is_no_link(url):
    assert found([warning_of(attorney(url))]) == [("uri", "power_of_attorney.url")]


@pytest.mark.parametrize(
    "url",
    [
        *["intranet:8080/v", "https://intranet/v", "https://[2001:db8::1]/v", "[2001:db8::1]:80/v"],
        *["192.0.2.1/v", "example.com:8443?id=17", "münchen.example/v", "https://a:b@example.com/"],
    ],
)
def test_a_link_has_a_host(url):
    assert attorney(url).problems() == []


@pytest.mark.parametrize(
    ("subject", "words"),
    [
        (r"L = G\C3\B6rlitz", r"has \C3\B6 in place of ö"),
        (r"/L=Gie\xC3\x9Fen", "in place of ß"),
        ("CN = A.CA subject=CN = B.EMT", "holds both names"),
    ],
)
def test_a_name_as_openssl_can_garble_it(subject, words):
    warning = warning_of(gateway(subject=subject))
    assert warning.rule == "certificate" and words in warning.text and "-esc_msb" in warning.text


@pytest.mark.parametrize(
    "builder",
    [
        gateway(uri="https://10.1.2.3:443/", ipv6_uri="https://[fd00::1]:443/"),
        gateway(subject=r"O = Netz\, Wasser, L = Görlitz, CN = subject"),
        gateway(subject=r"L = \C5\81ódz"),  # ISO 8859-1 lacks that letter
        attorney("www.example.com/v.pdf", "a**b"),
        attorney("https://example.com/17.pdf"),
        attorney("vollmacht.example.com/"),
        attorney("sftp://192.0.2.1/17.pdf"),
    ],
    ids=["private", "comma", "Polish", "no scheme", "document", "host", "sftp"],
)
def test_what_is_only_unusual_is_silent(builder):
    assert builder.problems() == []


@pytest.mark.parametrize(
    ("uri", "rules"),
    [
        ("https://emt.example.org/", ["uri"]),
        ("https://emt.example.org:443/", []),
        ("None", ["missing"]),
    ],
)
def test_an_edition_with_one_address_asks_only_for_a_port(uri, rules):
    endpoint = attrs.evolve(OLD_ENDPOINT, uri=uri)
    builder = EMPTY_CONFIGURATION.created_at(IN_1_3).control_channel(endpoint=endpoint)
    assert [each.rule for each in builder.problems()] == rules

"""Where the exact search finds nothing, a wish may be spelt in any usual way."""

import pytest

import reqote_builder as reqote


def names(words, **filters):
    found = reqote.products.search(words, **filters)
    return {(each.constant or each.step).rpartition(".")[2] for each in found}


@pytest.mark.parametrize(
    ("typed", "exact"),
    [
        ("Smart-Meter", "smart meter"),
        ("Smartmeter", "smart meter"),
        ("Steuer-Box", "Steuerbox"),
        ("Last Gänge", "Lastgang"),
        ("Steuerboxen", "Steuerbox"),
        ("control boxes", "control box"),
        ("Verbrauchslastgang", "Verbrauch Lastgang"),
        ("Netz Zustand 10min", "Netzzustand 10"),
        ("Spannungen L1", "Spannung L1"),
        ("feedin once", "feed-in once"),
    ],
)
def test_hyphens_compounds_and_plurals_do_not_matter(typed, exact):
    assert names(typed) == names(exact) != set()


WISHES = {
    "dim wallbox": "power_curve",
    "switch off the heat pump at night": "switching_times",
    "limit EV charger": "power_curve",
    "curtail a solar plant": "power_curve",
    "remote control": "control_channel",
    "install a smart meter": "SMART_METER",
    "current transformers": "TRANSFORMER",
    "bidirectional meter": "FURTHER_FLOW_DIRECTION",
    "overvoltage alarm": "GRID_STATE_THRESHOLD",
    "real-time feed-in": "FEED_IN_EVERY_MINUTE",
    "reactive power at a Netzlokation": "GRID_LOCATION_REACTIVE_LOAD_PROFILE",
    "Wärmepumpe abschalten": "switching_times",
    "Leistung begrenzen": "power_curve",
    "PV-Anlage abregeln": "power_curve",
    "E-Auto laden": "power_curve",
    "Einbau eines intelligenten Messsystems": "SMART_METER",
    "Zählertausch": "CONVENTIONAL_RLM_METER",
    "Zählerstände": "MARKET_LOCATION_READINGS_RAW",
    "Grenzwertverletzung": "FEED_IN_THRESHOLD",
    "Zweirichtungszähler einbauen": "FURTHER_FLOW_DIRECTION",
    "Einspeiseleistung minütlich": "FEED_IN_EVERY_MINUTE",
}


@pytest.mark.parametrize(("wish", "name"), WISHES.items(), ids=WISHES)
def test_a_wish_finds_its_product_among_few(wish, name):
    assert name in names(wish) and len(names(wish)) <= 4


@pytest.mark.parametrize(
    "words",
    [
        "5min",
        "5 minutes",
        "1 5 minutes",
        "pizza",
        "eines",
        "yearly reading",
        "time of use",
        "dim " * 99,
    ],
)
def test_what_the_list_lacks_is_not_found(words):
    assert names(words) == set()


def test_a_word_of_a_description_matches_from_its_start():
    assert not any("REACTIVE" in name for name in names("active-energy quarter-hour"))
    assert "TRANCHE_LOAD_PROFILE" in names("active-energy quarter-hour")


def test_the_filters_count_before_it_looks_again():
    assert names("frequency") == {"FREQUENCY"}
    assert "GRID_STATE_ONCE" in names("frequency", role="NB")

"""`reqote products`."""

import json
import os

import reqote_builder as reqote
from tests.support.command import run


def test_products():
    assert run("products", "wandler")[:2] == (
        0,
        b"9991000002321  Einbau Wandler (chapter 7.1; Messlokation; by NB)\n",
    )
    assert run("products", "toaster")[:2] == (1, b"")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert len(run("products", env=os.environ | ascii_only)[1].splitlines()) == len(reqote.products)


def test_products_with_one_name_show_what_sets_them_apart():
    lines = run("products", "tranche")[1].decode().splitlines()
    assert [line.partition("(")[2] for line in lines] == [
        "mandatory; chapter 4.6.1; Tranche; by ESA; from 2024-08-06)",
        "optional; chapter 4.6.1; Tranche; by ESA; from 2023-10-01)",
    ]
    (found,) = json.loads(run("products", "frequenz", "--json")[1])
    assert (found["code"], found["unit"], found["chapters"]) == ("9991000001034", "Hz", ["4.7.2"])

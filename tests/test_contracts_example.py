"""examples/send_contracts.py sends each contract once, however often it runs."""

import runpy
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.requests import ROOT


@pytest.fixture
def run(tmp_path, monkeypatch, capsys, today):
    monkeypatch.chdir(tmp_path)

    def run(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *arguments])
        runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")
        return capsys.readouterr().out.splitlines()

    run("make_contracts.py")
    return run


def handed_over():
    files = map(reqote.read, Path("supplier/as4/out").iterdir())
    return sorted(file.messages[0].document_number for file in files)


def test_the_second_run_sends_only_the_new_contract(run):
    assert run("send_contracts.py", "supplier") == ["K1: sent", "K2: sent", "K3: sent"]
    assert run("send_contracts.py", "supplier") == []
    run("make_contracts.py", "4")
    assert run("send_contracts.py", "supplier") == ["K4: sent"]
    assert handed_over() == ["K1", "K2", "K3", "K4"]


def test_an_edited_contract_and_a_refused_one_are_told_in_every_run(run):
    run("send_contracts.py", "supplier")
    files = map(reqote.read, Path("supplier/sent").iterdir())
    (second,) = (file for file in files if file.messages[0].document_number == "K2")
    Path("supplier/received/1").write_bytes(testing.refusal(second, "A02"))
    with closing(sqlite3.connect("supplier/contracts.db")) as database, database:
        database.execute("UPDATE contracts SET start = '2027-06-01' WHERE id = 1")
    for _ in range(2):
        edited, refused = run("send_contracts.py", "supplier")
        assert edited.startswith("K1: not sent") and "is now '2027-06-01" in edited
        assert refused.startswith("K2: the MSB said no") and len(handed_over()) == 3


def test_a_wrong_folder_stops_it(run, tmp_path):
    with pytest.raises(SystemExit, match="cannot be read"):
        run("send_contracts.py", "typo")
    assert not (tmp_path / "typo").exists()

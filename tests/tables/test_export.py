import io

import pytest

import reqote_builder as reqote
from reqote_builder.tables import export
from reqote_builder.tables.xlsx import Workbook


def read_back(text):
    data = export.workbook({"a": export.Table(["text"], [[text]])})
    return Workbook(io.BytesIO(data), 2**20).sheet("a", 9).rows[2][0]


def test_text_stays_text():
    assert [read_back(text) for text in ("_x0041_", "a\x1b")] == ["_x0041_", "a\\x1b"]
    assert read_back("x" * 40_000).endswith("(cut; --json has it all)")


def test_more_rows_than_excel_has():
    with pytest.raises(reqote.ReqoteError, match="more rows than Excel has"):
        export.workbook({"a": export.Table(["text"], [["x"]] * 2**20)})

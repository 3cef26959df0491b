"""Above the header, a title is skipped and a request is an error."""

import io

import openpyxl
import pytest

from tests.support.batches import messages_in
from tests.support.requests import MALO, OTHER_MALO, US

HEADER, REQUEST = ["document_number", "location", "start"], ["A1", MALO, "1.2.2027"]


def as_csv(rows):
    return "\n".join(";".join(map(str, row)) for row in rows)


def as_workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


pytestmark = pytest.mark.parametrize("save", [as_csv, as_workbook], ids=["CSV", "workbook"])


@pytest.mark.parametrize(
    "row",
    [
        ["A2", OTHER_MALO, "1.3.2027"],
        ["", int(OTHER_MALO), ""],
        ["A2", OTHER_MALO[:-1], "2027-03-01"],
        ["A2", "5,76857E+10", "2027-03-01"],
        ["A2", f"{OTHER_MALO},00", "01.03.27"],
    ],
    ids=["whole", "only a location", "mistyped", "shortened by Excel", "with decimals"],
)
def test_a_request_above_the_header(row, save, build):
    status, output, errors = build(save([row, HEADER, REQUEST]))
    assert (status, output) == (1, b"") and errors.startswith(
        "row 1: error: it looks like a request"
    )


@pytest.mark.parametrize(
    "row",
    [
        [f"Anfragen 2027 für {MALO}"],
        ["Stand", "", "20.12.2026"],
        ["Absender", US],
        ["Nummer", "Ort", "Beginn"],
    ],
    ids=["title", "day of the export", "sender", "labels"],
)
def test_a_title_above_the_header(row, save, build):
    assert len(messages_in(build(save([row, HEADER, REQUEST]))[1])) == 1


def test_a_table_of_days_alone(save, build):
    assert "above the header" in build(save([["1.3.2027"], ["start"], ["1.2.2027"]]))[2]


@pytest.mark.parametrize("names", ["smart_meter", "SMART_METER, TRANSFORMER"])
def test_a_request_that_has_only_a_day_and_names(names, save, build):
    rows = [["1.3.2027", names], ["window.start", "products"], ["1.2.2027", "SMART_METER"]]
    assert "above the header" in build(save(rows))[2]


def test_a_day_in_words_is_a_title(save, build):
    assert build(save([["1. März 2027"], ["start"], ["1.2.2027"]]))[0] == 0

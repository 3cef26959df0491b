"""A good and a bad request in a folder, each with its CONTRL, for the commands that read."""

import reqote_builder as reqote
from tests.support.files import changed, file_of
from tests.support.requests import SUPPLIER_CHANGE

GOOD = file_of(SUPPLIER_CHANGE)
BAD = changed("Technik", "Tech\x1b[2Jnik").replace("F1", "F2")


def fill(folder):
    (folder / "sent").mkdir()
    for name, text in {"good": GOOD, "bad": BAD}.items():
        (folder / "sent" / name).write_bytes(text.encode("latin-1"))
        (folder / f"{name}.answer").write_bytes(reqote.check(text).contrl())

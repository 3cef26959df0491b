"""Ask for the billing of each contract in a database, once. Run it as often as you like.

    python send_contracts.py FOLDER [--look]

The folder has contracts.db, sent/, received/ and as4/out/. make_contracts.py makes one to try.
With --look it sends nothing, and prints the requests for `reqote build --dry-run`.
"""

import argparse
import json
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import reqote_builder as reqote

BILLING = (
    reqote.msb_billing()
    .sender("9900259000002")
    .contact("Abrechnung", email="abrechnung@example.com")
)


def wishes(folder: Path) -> Iterator[tuple[str, reqote.Builder]]:
    """The key of a contract gives its request a document number that never changes."""
    read_only = f"{(folder / 'contracts.db').absolute().as_uri()}?mode=ro"
    with closing(sqlite3.connect(read_only, uri=True)) as database:
        rows = database.execute("SELECT id, msb, location, start FROM contracts").fetchall()
    for key, msb, location, start in rows:
        number = f"K{key}"
        yield number, BILLING.document_number(number).receiver(msb).location(location).start(start)


def send(folder: Path) -> None:
    gateway, answers = folder / "as4" / "out", folder / "received"
    with reqote.Record(folder / "sent", gateway=gateway, answers=answers) as record:
        for number, builder in wishes(folder):
            try:
                entry = record.write_once(builder, strict=True)
            except reqote.InvalidRequest as error:
                print(f"{number}: not sent: {error}")
                continue
            if entry.written:
                print(f"{number}: sent")
            elif entry.reasons:
                print(f"{number}: the MSB said no: {entry.reasons[0]}")


def look(folder: Path) -> None:
    for number, builder in wishes(folder):
        try:
            print(json.dumps(builder.build().to_dict()))
        except reqote.InvalidRequest as error:
            print(f"{number}: {error}", file=sys.stderr)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Send a request for each contract, once.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--look", action="store_true", help="print JSON Lines, and send nothing")
    arguments = parser.parse_args()
    try:
        (look if arguments.look else send)(arguments.folder)
    except (OSError, sqlite3.Error, reqote.ReqoteError) as error:  # such as a second run
        raise SystemExit(f"Stopped: {error}") from None

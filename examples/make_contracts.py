"""Make the folder supplier/, with made-up contracts on which to try send_contracts.py.

python make_contracts.py [HOW_MANY]
"""

import sqlite3
import sys
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

from reqote_builder import testing

folder, count = Path("supplier"), int(sys.argv[1]) if sys.argv[1:] else 3
for name in ("sent", "received", "as4/out"):
    (folder / name).mkdir(parents=True, exist_ok=True)

start = (date.today() + timedelta(days=45)).isoformat()
contracts = [
    (key, "9912345000002", testing.identifier("market_location", key), start)
    for key in range(1, count + 1)
]
with closing(sqlite3.connect(folder / "contracts.db")) as database, database:
    database.execute(
        "CREATE TABLE IF NOT EXISTS contracts "
        "(id INTEGER PRIMARY KEY, msb TEXT, location TEXT, start TEXT)"
    )
    database.executemany("INSERT OR IGNORE INTO contracts VALUES (?, ?, ?, ?)", contracts)

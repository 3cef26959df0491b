"""Time whole scripts that write one file: ours beside the same with pydifact."""

import os
import subprocess
import sys
import time
from statistics import median
from tempfile import TemporaryDirectory

ROUNDS = 41
SCRIPTS = {
    "ours": """
from datetime import date
import reqote_builder as reqote
message = (
    reqote.device_takeover().sender("9900259000002").receiver("9912345000002")
    .contact("Messwesen", email="msb@example.com")
    .location("DE00014545768S0000000000000003054").start(date(2027, 2, 1)).build()
)
reqote.Interchange(message).write(".")
""",
    "pydifact": """
from datetime import UTC, datetime
from zoneinfo import ZoneInfo
from pydifact.segmentcollection import Interchange, Message
from pydifact.segments import Segment
now = datetime.now(UTC)
start = datetime(2027, 2, 1, tzinfo=ZoneInfo("Europe/Berlin")).astimezone(UTC)
message = Message("1", ["REQOTE", "D", "10A", "UN", "1.3c"])
message.add_segments([
    Segment("BGM", "311", "A17"), Segment("DTM", ["137", f"{now:%Y%m%d%H%M}+00", "303"]),
    Segment("DTM", ["76", f"{start:%Y%m%d%H%M}+00", "303"]), Segment("RFF", ["Z13", "35001"]),
    Segment("NAD", "MS", ["9900259000002", "", "293"]), Segment("CTA", "IC", ["", "Messwesen"]),
    Segment("COM", ["msb@example.com", "EM"]), Segment("NAD", "MR", ["9912345000002", "", "293"]),
    Segment("NAD", "DP"), Segment("LOC", "172", "DE00014545768S0000000000000003054"),
    Segment("LIN", "1"), Segment("UNS", "S"),
])
file = Interchange(["9900259000002", "500"], ["9912345000002", "500"], "F1", ("UNOC", 3), now)
with open("request.txt", "wb") as target:
    target.write(file.add_message(message).serialize().encode("latin-1"))
""",
}


def seconds(script: str, folder: str) -> float:
    # Both run from compiled bytecode, as an installed package does.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-Wignore", "-c", script], cwd=folder, env=environment, check=True
    )
    return time.perf_counter() - start


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        rounds = [[seconds(each, folder) for each in SCRIPTS.values()] for _ in range(ROUNDS + 1)]
    ours, theirs = zip(*rounds[1:], strict=True)  # the first round compiles
    ratio = median(a / b for a, b in zip(ours, theirs, strict=True))
    print(f"ours {median(ours) * 1e3:.0f} ms, pydifact {median(theirs) * 1e3:.0f} ms")
    print(f"{ratio:.2f} times as long")

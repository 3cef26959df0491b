"""Send five requests, order one quote, and print the status. A stand-in plays the MSB."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import reqote_builder as reqote
from reqote_builder import testing

MONDAY, TUESDAY, WEDNESDAY = "2026-11-02T09:00Z", "2026-11-03T09:00Z", "2026-11-04"
TEMPLATE = (
    reqote.msb_billing()
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Abrechnung", email="abrechnung@example.com")
    .start("2027-02-01")
    .created_at(MONDAY)
)

with TemporaryDirectory() as folder:
    sent, gateway = Path(folder, "sent"), Path(folder, "as4", "out")
    files = []
    for number in range(1, 6):
        location = testing.identifier("market_location", number)
        message = TEMPLATE.document_number(f"A{number}").location(location).build()
        files.append(reqote.Interchange(message, reference=f"F{number}", created_at=MONDAY))
        files[-1].write(sent, gateway=gateway)

    answers = [
        testing.quote(files[0], price="0.06", created_at=TUESDAY),
        testing.refusal(files[1], "A02", created_at=TUESDAY),
        testing.acknowledgement(files[2], created_at=TUESDAY),
        testing.quote(files[4], price="0.05", created_at=TUESDAY),
    ]
    request = reqote.Outbox(files[4]).track(answers, at=TUESDAY).requests[0]
    order = reqote.accept(request).document_number("B5").created_at(TUESDAY).build()
    order.write(sent, gateway=gateway)
    answers.append(testing.confirmation(order, created_at=TUESDAY))

    Path(folder, "received").mkdir()
    for number, answer in enumerate(answers):
        Path(folder, "received", f"{number}.txt").write_bytes(answer)

    command = ["status", "--sent", "sent", "--answers", "received", "--at", WEDNESDAY]
    print("$ reqote", *command, flush=True)
    subprocess.run([sys.executable, "-m", "reqote_builder", *command], cwd=folder, check=False)

"""Ask for configurations as a grid operator: control of a resource, and grid state values."""

from datetime import date, timedelta

import reqote_builder as reqote

template = (
    reqote.configuration(role="NB")
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Netzführung", phone="030 / 555-0100")
    .start(date.today() + timedelta(days=45))
)

control = (
    template.location("C816417ST77")
    .switching_times("9991000000713", definition="NBX")
    .power_curve("9991000000721", definition="NBF")
    .control_channel("9991000000739")
)
print(control.build().to_edifact())

endpoint = reqote.Endpoint(
    uri="https://192.0.2.10:8443/",
    ipv6_uri="https://[2001:db8::10]:8443/",
    issuer="CN = Beispiel.CA",
    subject="CN = Beispiel.EMT",
)
grid_state = (
    template.location("DE00014545768S0000000000000003054")
    .replaces(document="BESTELLUNG7", transaction=1)
    .gateway_values("9991000000812", endpoint=endpoint, self_service=False)
)
print(grid_state.build().to_edifact())

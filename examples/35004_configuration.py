"""Ask for configurations as a grid operator: control of a resource, and an alarm on voltage."""

from datetime import date, timedelta

import reqote_builder as reqote
from reqote_builder.codes import GatewayProduct, Quantity

template = (
    reqote.configuration(role="NB")
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Netzführung", phone="030 / 555-0100")
    .start(date.today() + timedelta(days=45))
)

control = (
    template.location("C816417ST77")
    .switching_times(definition="NBX")
    .power_curve(definition="NBF")
    .control_channel()
)
print(control.build().to_edifact())

endpoint = reqote.Endpoint(
    uri="https://192.0.2.10:8443/",
    ipv6_uri="https://[2001:db8::10]:8443/",
    issuer="CN = Beispiel.CA",
    subject="CN = Beispiel.EMT",
)
phases = Quantity.VOLTAGE_L1, Quantity.VOLTAGE_L2, Quantity.VOLTAGE_L3
grid_state = (
    template.location("DE00014545768S0000000000000003054")
    # The MSB's numbers for the old configuration. If you track it, pass its row instead.
    .replaces(document="IFTSTA4711", transaction=1)
    .gateway_values(
        GatewayProduct.GRID_STATE_THRESHOLD,
        endpoint=endpoint,
        self_service=False,
        thresholds=[reqote.Threshold(position=phase, upper=253, lower=207) for phase in phases],
    )
)
print(grid_state.build().to_edifact())

"""Ask for values as an ESA: from the MSB's backend, and straight from the smart meter gateway."""

from datetime import date, timedelta

import reqote_builder as reqote
from reqote_builder.codes import EsaBackendProduct, EsaGatewayProduct, Quantity

message = (
    reqote.esa_values()
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Datenservice", email="daten@example.com")
    .location("DE00014545768S0000000000000003054")
    .start(date.today() + timedelta(days=45))
    .note("Bitte Angebot: Zähler 1+2")
    .backend_values(EsaBackendProduct.METERING_LOCATION_CONSUMPTION_LOAD_PROFILE)
    .gateway_values(
        EsaGatewayProduct.FEED_IN_THRESHOLD,
        endpoint=reqote.Endpoint(
            uri="https://192.0.2.10:8443/",
            ipv6_uri="https://[2001:db8::10]:8443/",
            issuer="CN = Beispiel.CA",
            subject="CN = Beispiel.EMT",
        ),
        thresholds=[reqote.Threshold(position=Quantity.FEED_IN_POWER, upper="207.22", lower=0)],
    )
    .build()
)
print(message.to_edifact())

"""Ask for other technology: a smart meter as a supplier, and more as a grid operator."""

from datetime import date, timedelta

import reqote_builder as reqote
from reqote_builder.codes import TechnologyProduct

window = date.today() + timedelta(days=45), date.today() + timedelta(days=135)

smart_meter = (
    reqote.technology_change(role="LF")
    .sender("9900259000002")
    .receiver("9912345000002")
    .location("DE00014545768S0000000000000003054")
    .window(*window)
    .products(TechnologyProduct.SMART_METER)
    .customer("Hausverwaltung", email="hv@example.com")
    .power_of_attorney("https://example.com/vollmacht/7", password="Beispiel")
)
print(smart_meter.build().to_edifact())

as_grid_operator = (
    reqote.technology_change(role="NB")
    .sender("9955555000008")
    .receiver("9912345000002")
    .window(*window)
)
with_transformer = as_grid_operator.location("DE00014545768S0000000000000003054").products(
    TechnologyProduct.SMART_METER, TechnologyProduct.TRANSFORMER
)
print(with_transformer.build().to_edifact())

control_box = (
    as_grid_operator.location("E1688117482")
    .technical_resources("D417MLM8164")
    .products(TechnologyProduct.CONTROL_BOX_AT_GRID_LOCATION)
)
print(control_box.build().to_edifact())

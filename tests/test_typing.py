from tests.support.type_checker import type_errors

# With strict settings mypy also reports an "ignore" that it did not need.
PROGRAM = """
from datetime import date, datetime
from typing import assert_type
import reqote_builder as reqote

message = reqote.device_takeover().sender("1").start(date.today()).sector("gas").build()
assert_type(message.request.start, datetime)
assert_type(reqote.technology_change(role=reqote.Role.LF).build().request.products, tuple[str, ...])
any_messages: list[reqote.Message] = [message, reqote.msb_billing().build()]
reqote.Interchange(any_messages).write("outbox")
assert_type(reqote.revise(message).without("start"), reqote.DeviceTakeoverBuilder)
assert_type(reqote.revise(reqote.historic.mig_1_0().build()), reqote.historic.Mig10Builder)
any_builders: list[reqote.Builder] = [reqote.revise(any_messages[0]), reqote.esa_values()]
reqote.esa_values().sender(9900259000002).backend_values(reqote.products["9991000003056"])
reqote.esa_values().backend_values(reqote.codes.EsaBackendProduct.MARKET_LOCATION_ENERGY)
reqote.Threshold(position=reqote.codes.Quantity.FREQUENCY, upper=50.2, lower="49.8")
reqote.configuration(role="NB").switching_times(definition="A").control_channel()
assert_type(reqote.__version__, str)
assert_type(reqote.msb_billing().location("1").created_at(""), reqote.MsbBillingBuilder)
(request,) = reqote.Outbox([]).track([], closed=["A1"]).requests
order = reqote.accept(request).document_number("1").devices(1, "2").build()
assert_type(order, reqote.Order)
files: list[reqote.Interchange | reqote.Order] = [order, reqote.Interchange(message)]
reqote.Outbox(files)
reqote.Outbox([order, reqote.Interchange(message)])
with reqote.Record("sent", gateway="as4") as record:
    assert_type(record.write_once(reqote.msb_billing(), strict=True), reqote.Recorded)

record.write_once(message)  # type: ignore[arg-type]
reqote.Record("sent")  # type: ignore[call-arg]
reqote.accept(request).delivery("weekly")  # type: ignore[arg-type]
reqote.accept(request).sender("1")  # type: ignore[attr-defined]
reqote.Interchange(order)  # type: ignore[arg-type]
reqote.codes.Quantity.VOLTAGE  # type: ignore[attr-defined]
reqote.historic.mig_1_1()  # type: ignore[attr-defined]
reqote.msb_biling()  # type: ignore[attr-defined]
reqote.device_takeover().sender("1").earliest_start("")  # type: ignore[attr-defined]
reqote.msb_billing().location("1").note("")  # type: ignore[attr-defined]
reqote.esa_values().switching_times("", definition="")  # type: ignore[attr-defined]
reqote.technology_change(role="NB").start("")  # type: ignore[attr-defined]
reqote.configuration(role="MSB")  # type: ignore[arg-type]
reqote.device_takeover().sender(9900259000002.0)  # type: ignore[arg-type]
"""


def test_a_type_checker_knows_the_steps_of_each_use_case():
    assert type_errors("-c", PROGRAM) == ""

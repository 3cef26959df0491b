from datetime import date, timedelta

from bdew_datetimes.periods import is_bdew_working_day

from reqote_builder.market.working_days import is_working_day


def test_every_day_from_2023_to_2035_agrees_with_bdew_datetimes():
    first, end = date(2023, 1, 1), date(2036, 1, 1)
    days = [first + timedelta(days=number) for number in range((end - first).days)]
    assert [day for day in days if is_working_day(day) != is_bdew_working_day(day)] == []

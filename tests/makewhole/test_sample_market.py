from datetime import date

import pytest
from django.urls import reverse

from disputes.checks.catalogue import Check
from disputes.models import StoredFlag
from invoicing.models import Run
from invoicing.verification import Books
from makewhole.demo import events, history, roles
from makewhole.home import SOURCES
from settlement.rules.cap_watch import watch_caps
from settlement.rules.case import Case


def test_the_sample_market_has_work_for_each_role_and_an_example_of_each_check(db, client, settings):
    settings.DEMO = True
    history.load_sample_market()

    found = set(StoredFlag.objects.values_list("code", flat=True))
    assert set(Check) - found == {Check.NO_FIGURE}
    idle = [
        name for name, part in roles.featured().items() if not any([*each(part.person)] for each in SOURCES)
    ]
    assert set(idle) <= {"auditor", "administrator", "controller"}
    assert list(Books().faults()) == []
    assert Run.objects.count() == 2
    for name, begins in (("deals", b"PK"), ("invoice", b"%PDF")):
        assert client.get(reverse("demo:file", args=[name])).getvalue().startswith(begins)


# The second has the clocks going forward, and the third the new year.
@pytest.mark.parametrize("first_day", [date(2027, 1, 20), date(2027, 3, 13), date(2027, 1, 1)])
def test_the_cap_watch_proposes_the_emergency_that_the_sample_declares(first_day):
    event = events.emergency_event(first_day)
    others = events.ordinary_days([event], today=date(2027, 3, 20))
    case = Case(
        prices=[*event.market.prices, *others.prices],
        fuel_index=[*event.market.fuel_index, *others.fuel_index],
        alerts=event.market.alerts,
    )

    assert [(each.kind, each.window) for each in watch_caps(case).periods] == [event.period[:2]]

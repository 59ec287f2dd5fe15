from datetime import date

import pytest
from django.urls import reverse

from accounts.models import Qse
from accounts.roles import Role
from jobs.models import Mail
from jobs.worker import drain
from market import cases
from market.calendar import Calendar
from market.models import MarketNotice, Period, Registration
from market.registers.catalog import REGISTERS
from settlement.rules.parameters import parameter
from tests.invoicing.support import as_shown
from tests.market.support import ECAP, checked, client_of, previewed_and_confirmed
from tests.support.visitor import words

ENTRIES = {
    "qses": {"qse": "qnew", "name": "=New <Power>", "duns": "012345678", "address": "1 Main\r\nAustin"},
    "resources": {"resource": "NEW_1", "qse": "QGEN", "settlement_point": "NEW_RN", "category": "coal"},
    "configurations": {"resource": "PEAKER_1", "configuration": "PEAKER_1X1"},
    "nodes": {"resource": "NEW_1", "settlement_point": "NEW_RN"},
    "parameters": {"name": "LCAP", "value": "$1,500", "effective_from": "2022-01-01"},
    "holidays": {"calendar": "bank", "day": "2021-09-20", "name": "Day of mourning"},
    "statement_dates": {"operating_day": "2021-09-14", "statement": "initial", "posted": "2021-10-01"},
    "published_margin": {"as_of": "2021-02-16 16:00", "margin": "302112.00"},
}


def add(client, name, /, **changes):
    return client.post(reverse("registers:add", args=[name]), {**ENTRIES[name], **changes})


@pytest.mark.parametrize("name", ENTRIES)
def test_an_entry_is_added_listed_downloaded_and_removed_by_its_keeper_alone(slides, name):
    register = REGISTERS[name]
    role, before = register.editors[0], register.stored()
    keeper = client_of(slides.cast, role)
    assert add(client_of(slides.cast, Role.AUDITOR), name).status_code == 403
    assert add(keeper, name).status_code == 302
    assert "already" in words(add(keeper, name))
    record = register.records().latest("pk")
    page = reverse("registers:entry", args=[name, record.pk])
    assert page in keeper.get(reverse("registers:register", args=[name])).content.decode()
    assert f"by {slides.cast(role)}" in words(keeper.get(page))
    whole = keeper.get(reverse("registers:register_file", args=[name])).getvalue().decode()
    assert checked(slides.cast, name, whole, role=role).state == "unchanged"
    keeper.post(reverse("registers:remove", args=[name, record.pk]), {"reason": "A mistake."})
    assert register.stored() == before


@pytest.mark.parametrize(
    ("name", "column", "value", "error"),
    [
        ("qses", "qse", "Q" * 65, "64"),
        ("qses", "name", "a\x00b", "Null"),
        ("resources", "qse", "QNONE", "not registered"),
        ("parameters", "value", "1" * 40, "digits"),
        ("parameters", "value", "-1", "Zero or more"),
        ("parameters", "effective_from", "9999-01-01", "1900 to 2100"),
        ("holidays", "day", "2021-09-18", "Saturday"),
        ("statement_dates", "posted", "2021-09-14", "after the Operating Day"),
    ],
)
def test_a_bad_value_is_refused_at_its_field(cast, name, column, value, error):
    form = add(client_of(cast, REGISTERS[name].editors[0]), name, **{column: value}).context["form"]
    assert error in form.errors[column][0]
    assert not REGISTERS[name].stored()


def test_dated_entries_leave_earlier_days_alone(slides):
    staff, administrator = (client_of(slides.cast, role) for role in (Role.SETTLEMENTS, Role.ADMINISTRATOR))
    url = reverse("registers:add", args=["resources"]) + f"?like={Registration.objects.get().pk}"
    assert "PEAKER_1" in staff.get(url).context["title"]
    staff.post(url, as_shown(staff.get(url), qse="QLONG", effective_from="2022-01-01"))
    add(administrator, "parameters")
    add(administrator, "statement_dates")
    registers, days = cases.registers(), (date(2021, 12, 31), date(2022, 1, 1))
    assert [registers.resource("PEAKER_1", day).qse for day in days] == ["QGEN", "QLONG"]
    assert [parameter(registers.parameters, "LCAP", day) for day in days] == [2000, 1500]
    assert Calendar().claim_deadline(date(2021, 9, 14)) == date(2021, 11, 30)


def test_a_correction_needs_a_reason_and_the_trail_keeps_the_old_value(slides, filed):
    staff, record = client_of(slides.cast, Role.SETTLEMENTS), Registration.objects.get()
    url = reverse("registers:correct", args=["resources", record.pk])
    assert filed.reference in words(staff.get(url))
    values = as_shown(staff.get(url), settlement_point="RIGHT_RN")
    assert "reason" in staff.post(url, values).context["form"].errors
    staff.post(url, {**values, "reason": "The wrong node."})
    history = words(staff.get(reverse("registers:entry", args=["resources", record.pk])))
    assert "Settlement point before: PEAKER_RN" in history
    assert "The wrong node." in history


def test_what_other_data_rests_on_cannot_be_removed(slides, claimant):
    staff = client_of(slides.cast, Role.SETTLEMENTS)
    for name, record, cause in [
        ("resources", Registration.objects.get(), "Generation or COP is loaded"),
        ("qses", Qse.objects.get(code="QLONG"), "Load or positions are loaded"),
        ("qses", claimant, "has had Resources"),
    ]:
        assert cause in words(
            staff.post(reverse("registers:remove", args=[name, record.pk]), {"reason": "Try."})
        )


def test_declaring_shows_the_notice_first_and_then_tells_each_qse_of_its_own(slides, claimant):
    staff, url = client_of(slides.cast, Role.SETTLEMENTS), reverse("periods:declare")
    own = slides.cast(Role.QSE_ANALYST, claimant)
    other = slides.cast(Role.QSE_ANALYST, Qse.objects.get(code="QLONG"))
    preview = staff.post(url, ECAP)
    assert "(ECAP) of $2,000/MWh is in effect from Feb 5, 2026 14:00 CST" in words(preview)
    staff.post(url, {**ECAP, "end": "2026-02-07", "shown": preview.context["shown"]})
    assert not MarketNotice.objects.exists()

    page = previewed_and_confirmed(staff, url, ECAP).url
    drain()
    notice = MarketNotice.objects.get()
    assert notice.publication
    assert "PEAKER_1" not in str(notice.fields)
    (told,) = Mail.objects.filter(to=own.email, body__contains="PEAKER_1")
    # Thursday's Initial Statement is on Tuesday 10 February.
    assert "For Feb 5, 2026, file by Apr 11, 2026." in told.body
    assert ["PEAKER_1" in each.body for each in Mail.objects.filter(to=other.email)] == [False]
    assert "PEAKER_1" in words(client_of(slides.cast, Role.QSE_ANALYST, claimant).get(page))
    assert "PEAKER_1" not in words(client_of(slides.cast, Role.QSE_ANALYST, other.qses()[0]).get(page))
    assert "declared already" in words(staff.post(url, ECAP))


def test_a_declared_period_is_corrected_and_withdrawn_by_follow_up_notices(cast):
    staff = client_of(cast, Role.SETTLEMENTS)
    previewed_and_confirmed(staff, reverse("periods:declare"), ECAP)
    url = reverse("periods:correct_period", args=[Period.objects.get().pk])
    previewed_and_confirmed(staff, url, {**ECAP, "end": "2026-02-07", "reason": "An alert prolonged it."})
    assert "Feb 8, 2026 00:00 CST ECAP nprr1216" in words(staff.get(reverse("periods:periods")))
    staff.post(reverse("registers:remove", args=["periods", Period.objects.get().pk]), {"reason": "Ordered."})
    notices = MarketNotice.objects.order_by("id")
    assert [(each.sequence, each.short_description.split()[-1]) for each in notices] == [
        (1, "effect"),
        (2, "corrected"),
        (3, "withdrawn"),
    ]
    assert not Period.objects.exists()


def test_a_file_cannot_change_a_declared_period_behind_its_notice(cast):
    period = {**ECAP, "kind": "LCAP", "rules": "nprr1216"}
    previewed_and_confirmed(client_of(cast, Role.SETTLEMENTS), reverse("periods:declare"), period)
    text = "kind,start,end,rules\nLCAP,2026-02-05 14:00,2026-02-06 14:00,{}\n"
    assert checked(cast, "periods", text.format("nprr1216")).state == "unchanged"
    assert "correct it on its own page" in str(checked(cast, "periods", text.format("nprr1086")).findings)


def test_an_ecap_period_under_the_2021_rule_is_refused(cast):
    page = client_of(cast, Role.SETTLEMENTS).post(reverse("periods:declare"), {**ECAP, "rules": "nprr1086"})
    assert "which has no ECAP" in words(page)


def test_an_address_is_listed_on_one_line_and_exported_as_it_was_typed(slides):
    Qse.objects.filter(code="QGEN").update(address="1 Main\nAustin")
    staff, url = client_of(slides.cast, Role.SETTLEMENTS), reverse("registers:qses")
    assert "1 Main, Austin" in words(staff.get(url))
    assert '"1 Main\nAustin"' in staff.get(url, {"export": "csv"}).text

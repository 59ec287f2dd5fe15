from dataclasses import replace
from datetime import date

from django.urls import reverse

from accounts.roles import Role
from jobs.worker import drain
from makewhole.records.affected_work import affected
from market.models import Upload
from market.series.queries import coverage
from market.uploads.queries import report_of
from settlement.rules.intervals import Window
from settlement.rules.rows import Spread
from tests.market.support import PRICES, checked, client_of, load, queries_for
from tests.support.market import case_named, file_all, in_time_for, loaded
from tests.support.visitor import file, words

DAY = date(2021, 9, 14)
CORRECTION = PRICES + "2021-09-14,17,2,PEAKER_RN,2100\n"
LOAD = "qse,settlement_point,operating_day,hour_ending,interval,rtaml\n"


def work_affected(slides, table, text):
    found = affected(slides.cast(Role.SETTLEMENTS), report_of(checked(slides.cast, table, text)).scope, table)
    return found.resources, [each.dispute for each in found.disputes], [each.run for each in found.runs]


def test_a_correction_is_checked_shown_and_confirmed(slides, issued, granted):
    staff = client_of(slides.cast, Role.SETTLEMENTS)
    page = staff.post(
        reverse("market_uploads:import"), {"table": "prices", "files": file("new.csv", CORRECTION)}
    ).url
    assert "waiting for a worker" in words(staff.get(page))
    drain()
    upload, text = Upload.objects.get(), words(staff.get(page))
    assert "hour ending 17, interval 2, PEAKER_RN price 2000 2100" in text
    assert "Any estimate for PEAKER_1 on Sep 14, 2021" in text
    assert granted.reference in text
    assert f"Run {issued.run_id}, for Sep 14, 2021: its invoices remain" in text
    assert f"Confirm upload {upload.pk}" in words(staff.get("/"))
    changes = staff.get(reverse("market_uploads:upload_file", args=[upload.pk, upload.differences_id]))
    assert changes.getvalue().endswith(b",price,2000,2100\n")
    assert (
        staff.get(reverse("market_uploads:upload_file", args=[upload.pk, upload.staged_id])).status_code
        == 404
    )

    staff.post(reverse("market_uploads:confirm", args=[upload.pk]))
    drain()
    assert "Loaded on" in words(staff.get(page))
    assert "new.csv Loaded 0 1" in words(staff.get(reverse("market_uploads:uploads")))
    assert staff.post(reverse("market_uploads:confirm", args=[upload.pk])).status_code == 409


def test_only_what_rests_on_the_change_is_named(slides, granted):
    run = slides.run()
    assert work_affected(slides, "prices", CORRECTION) == (["PEAKER_1"], [granted], [run])
    assert work_affected(slides, "load", LOAD + "QLONG,LZ_NORTH,2021-09-14,17,1,1\n") == ([], [], [run])
    assert work_affected(slides, "prices", CORRECTION.replace("PEAKER_RN", "OTHER_RN")) == ([], [], [])
    assert work_affected(slides, "prices", CORRECTION.replace("09-14", "09-15")) == ([], [], [])


def test_another_days_meter_affects_a_dispute_whose_fuel_follows_output(db):
    case = case_named("slides-1")
    hour = case.fuel[0].window
    fuel = case.fuel[0]._replace(window=Window(hour.start, hour.end + 96), spread=Spread.OUTPUT)
    meters = [case.generation[0]._replace(interval=each) for each in fuel.window.intervals]
    rehearsal = loaded(replace(case, fuel=[fuel], generation=meters))
    with in_time_for(DAY):
        disputes = file_all(rehearsal)
    row = (
        "resource,operating_day,hour_ending,interval,rtmg,lsl,hsl,base_point\nPEAKER_1,{},1,1,9,50,140,140\n"
    )
    assert work_affected(rehearsal, "generation", row.format("2021-09-15"))[1] == disputes
    assert work_affected(rehearsal, "generation", row.format("2021-09-16"))[1] == []


def test_a_draft_makes_no_difference_to_what_staff_are_told(slides, claimant):
    before = work_affected(slides, "prices", CORRECTION)
    slides.enter_deals(claimant)
    slides.draft(claimant)
    assert work_affected(slides, "prices", CORRECTION) == before == (["PEAKER_1"], [], [])


def test_faults_are_shown_by_row_and_as_text(slides):
    upload = checked(slides.cast, "prices", PRICES + "2021-09-14,17,2,PEAKER_RN,<b>costly</b>\n")
    page = client_of(slides.cast, Role.SETTLEMENTS).get(upload.get_absolute_url())
    assert "prices.csv, row 2, column price, value “<b>costly</b>”" in words(page)


def test_the_grid_finds_a_gap_in_the_period_and_leads_to_it(slides):
    person, staff = slides.cast(Role.SETTLEMENTS), client_of(slides.cast, Role.SETTLEMENTS)
    assert coverage(person, [DAY])[0].wanting == []
    load(slides.cast, "load", LOAD + "QGEN,LZ_WEST,2021-09-14,17,1,5\nQGEN,LZ_WEST,2021-09-14,17,4,5\n")
    assert "Sep 14, 2021 LCAP 1 point 1 Resource Gaps in 1" in words(staff.get(reverse("series:coverage")))
    assert "QGEN 2 2 HE 17 Int 2–3" in words(staff.get(reverse("series:cell", args=["load", DAY])))
    assert "1 to 1 of 1" in words(staff.get(reverse("series:cell", args=["load", DAY]), {"words": "qgen"}))

    rows = reverse("series:rows", args=["load", DAY]) + "?of=QGEN"
    assert "QGEN LZ_WEST 2021-09-14 17 4 N 5" in words(staff.get(rows))
    staff.post(reverse("series:remove_rows", args=["load", DAY]) + "?of=QGEN", {"reason": "Not theirs."})
    assert "These rows were removed" in words(staff.get(rows))
    assert coverage(person, [DAY])[0].wanting == []


def test_load_at_another_point_is_not_taken_for_a_correction_without_a_warning(slides):
    def warnings(point):
        return checked(slides.cast, "load", f"{LOAD}QLONG,{point},2021-09-14,17,1,5\n").findings["warnings"]

    assert warnings("LZ_NORTH") == []
    assert "QLONG has load at LZ_NORTH on 2021-09-14, and this adds" in warnings("LZ_NORHT")[0]["message"]


def test_a_day_that_needs_a_table_says_that_it_is_missing(slides):
    load(slides.cast, "periods", "kind,start,end\nLCAP,2021-09-15,2021-09-15\n")
    (day,) = coverage(slides.cast(Role.AUDITOR), [date(2021, 9, 15)])
    assert day.wanting == ["prices", "generation", "load", "cop", "positions"]


def test_odd_addresses_get_a_plain_answer(slides):
    staff = client_of(slides.cast, Role.SETTLEMENTS)
    for day in ("0001-01-01", "9999-12-31", "soon", "%00"):
        assert staff.get(reverse("series:coverage") + f"?to={day}").status_code == 409
    assert staff.get(reverse("series:cell", args=["fuel", DAY])).status_code == 404
    assert staff.get(reverse("series:rows", args=["load", DAY]) + "?of=%00").status_code == 404
    assert "Only interval data" in words(
        staff.post(
            reverse("market_uploads:import"),
            {"table": "qses", "whole_days": "on", "files": file("a.csv", "qse")},
        )
    )


def test_pages_make_as_many_queries_for_much_as_for_little(slides):
    staff = client_of(slides.cast, Role.SETTLEMENTS)
    load(slides.cast, "prices", CORRECTION)
    urls = [
        reverse(name)
        for name in ("series:coverage", "market_uploads:uploads", "registers:qses", "costs:list")
    ]
    urls += [reverse("registers:register", args=["resources"]), reverse("series:cell", args=["prices", DAY])]
    few = [queries_for(staff, url) for url in urls]
    numbers = range(8)
    load(slides.cast, "qses", "qse\n" + "".join(f"Q{n}\n" for n in numbers))
    resources = "".join(f"R{n},Q{n},P{n},coal\n" for n in numbers)
    load(slides.cast, "resources", "resource,qse,settlement_point,category\n" + resources)
    load(slides.cast, "costs", "resource,pahr\n" + "".join(f"R{n},10\n" for n in numbers), role=Role.REVIEWER)
    load(slides.cast, "prices", PRICES + "".join(f"2021-09-14,1,1,P{n},1\n" for n in numbers))
    assert [queries_for(staff, url) for url in urls] == few

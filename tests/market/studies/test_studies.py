import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accounts.models import Qse
from accounts.roles import Role
from jobs.models import Job
from jobs.worker import drain
from market.models import Block, Registration, Study
from market.series.operations import remove_rows
from market.studies.tasks import calculate
from settlement.samples import SAMPLES
from settlement.tables import case_zip
from tests.market.support import client_of, load, queries_for
from tests.support.market import case_named
from tests.support.shared import CASES
from tests.support.visitor import file, words


@pytest.fixture
def analyst(cast):
    return client_of(cast, Role.QSE_ANALYST, Qse.objects.create(code="MINE"))


def calculated(client, url, **values):
    page = client.post(url, values).url
    drain()
    return Study.objects.first(), words(client.get(page))


def from_sample(client, code):
    return calculated(client, reverse("studies:sample", args=[code]))


@pytest.mark.parametrize(
    ("name", "standing"),
    [
        ("slides-1", "In force"),
        ("exceptional-fuel", "Ended in April 2019"),
        ("replacement-reserve", "Never adopted"),
    ],
)
def test_any_program_gives_its_worked_answer_and_is_labeled_as_what_it_is(analyst, name, standing):
    files = [file(path.name, path.read_text()) for path in (CASES / name).glob("*.csv")]
    study, page = calculated(analyst, reverse("studies:list"), files=files)
    assert standing in page
    for result in study.files.filter(name__in=["amounts.csv", "totals.csv"]):
        data = analyst.get(reverse("studies:file", args=[study.pk, result.pk])).getvalue()
        assert sorted(data.split()) == sorted((CASES / name / "expected" / result.name).read_bytes().split())
    assert study.files.count() == 3
    for line in (study.lines.first(), study.lines.last()):
        url = reverse("studies:line", args=[study.pk, line.pk])
        assert url in analyst.get(study.get_absolute_url()).content.decode()
        assert standing in words(analyst.get(url))
    assert (Block.objects.count(), Registration.objects.count(), Qse.objects.count()) == (0, 0, 1)


def test_every_sample_is_calculated_without_a_warning(analyst):
    pages = {code: from_sample(analyst, code)[1] for code in SAMPLES}
    assert list(Study.objects.values_list("state", "warnings")) == [("done", [])] * len(SAMPLES)
    assert "ECAP would run from Jan 5, 2026" in pages["cap-watch"]
    assert "$189,607.08 paid by ERCOT" in pages["ercot-example-2"]


def test_a_payments_calculations_are_shown_step_by_step(analyst):
    study, _ = from_sample(analyst, "ercot-example-1")
    page = words(analyst.get(reverse("studies:line", args=[study.pk, study.lines.first().pk]) + "?row=1"))
    assert "How HE 17 Int 2 is calculated" in page
    assert "RTSPP 2,000 $/MWh" in page
    assert "Paid by ERCOT $45,553.75" in page


def test_a_stretch_that_is_paid_nothing_says_why_once(analyst):
    study, _ = from_sample(analyst, "exceptional-fuel")
    page = words(analyst.get(reverse("studies:line", args=[study.pk, study.lines.first().pk])))
    assert "HE 1–6 Exceptional-fuel payment. The Resource had no Base Point" in page


def test_a_study_is_its_owners_alone(cast, analyst):
    archive = SimpleUploadedFile("case.zip", case_zip(case_named("slides-1")))
    study, _ = calculated(analyst, reverse("studies:list"), files=archive, title="Secret plan")
    routes = {
        "study": [],
        "comparison": [],
        "remove": [],
        "file": [study.case_id],
        "line": [study.lines.first().pk],
    }
    urls = [reverse(f"studies:{route}", args=[study.pk, *more]) for route, more in routes.items()]
    for other in (client_of(cast, Role.QSE_OFFICER, Qse.objects.get()), client_of(cast, Role.AUDITOR)):
        assert {ask(url).status_code for url in urls for ask in (other.get, other.post)} == {404}
        assert "Secret plan" not in words(other.get(reverse("studies:list")))
    assert not Job.objects.filter(title__contains="Secret").exists()
    analyst.post(reverse("studies:remove", args=[study.pk]))
    assert {analyst.get(url).status_code for url in urls} == {404}


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("case.zip", "not a zip", "a case is expected"),
        ("claims.csv", "resource,operating_day\nUNIT,someday\n", "claims.csv, row 2, column operating_day"),
        ("qses.csv", "qse\nA\n", "no claims and no reserve to settle"),
    ],
)
def test_a_faulty_case_says_what_is_wrong(analyst, name, text, fault):
    assert fault in calculated(analyst, reverse("studies:list"), files=file(name, text))[1]


def test_work_done_twice_is_kept_once_and_the_page_makes_no_more_queries_for_more(analyst):
    small, large = (from_sample(analyst, code)[0] for code in ("ercot-example-2", "emergency-cap"))
    lines = large.lines.count()
    calculate(large.job, large.pk)
    assert large.lines.count() == lines > small.lines.count()
    assert queries_for(analyst, small.get_absolute_url()) == queries_for(analyst, large.get_absolute_url())


def test_one_person_cannot_fill_the_queue(analyst):
    url = reverse("studies:sample", args=["ercot-example-1"])
    assert [analyst.post(url).status_code for _ in range(4)] == [302, 302, 302, 409]


# Today's rule shares the $182,215.00 by load, of which QLONG has half. In 2021 it paid $52,061.44.
QLONG_COMPARED = "QLONG $52,061.44 $91,107.52 $39,046.08 worse off"


def test_a_study_compares_the_rule_sets(analyst):
    study, _ = from_sample(analyst, "ercot-example-1")
    assert QLONG_COMPARED in calculated(analyst, reverse("studies:comparison", args=[study.pk]))[1]


@pytest.mark.parametrize("rules", ["nprr1086", "nprr1216"])
def test_a_run_under_either_rule_set_compares_both(slides, granted, rules):
    if rules == "nprr1216":
        load(
            slides.cast, "periods", f"kind,start,end,rules\nLCAP,2021-09-14 16:00,2021-09-14 17:00,{rules}\n"
        )
    run, approver = slides.run(), client_of(slides.cast, Role.APPROVER)
    url = reverse("runs:comparison", args=[run.pk])
    assert url in approver.get(run.get_absolute_url()).content.decode()
    assert QLONG_COMPARED in calculated(approver, url)[1]
    assert b"QLONG,LALCAPAMT,52061.44,91107.52,39046.08" in approver.get(url + "?export=lines").getvalue()
    if rules == "nprr1216":
        remove_rows("cop", "PEAKER_1", granted.day, reason="To see.", by=slides.cast(Role.SETTLEMENTS))
        assert "QLONG Not known $91,107.52 Not known" in calculated(approver, url)[1]


def test_a_study_of_payments_only_needs_no_load_and_shows_no_charge_as_zero(analyst):
    def own_files():
        paths = SAMPLES["ercot-example-2"].path.glob("*.csv")
        return [file(each.name, each.read_text()) for each in paths if each.stem not in ("load", "cop")]

    study, page = calculated(analyst, reverse("studies:list"), files=own_files())
    assert (study.state, "check “Payments only”" in page) == ("refused", True)
    study, page = calculated(analyst, reverse("studies:list"), files=own_files(), payments_only="on")
    assert study.totals == {"OPL": {"OPLPAMT": -18960708}}
    assert "(LALCAPAMT) Not calculated" in page

from django.template import RequestContext, Template
from django.test import RequestFactory
from django.utils.html import strip_tags

from settlement.rules.engine import estimate
from settlement.rules.intervals import day_of
from settlement.rules.payment_calculation import Zero
from tests.support.market import case_named


def shown(payments, **query):
    context = RequestContext(RequestFactory().get("/", query), {"payments": payments})
    html = Template("{% load calculation %}{% payment_calculation payments %}").render(context)
    return " ".join(strip_tags(html).split())


def test_the_day_adds_up_to_the_total_of_ercots_example():
    assert "Paid by ERCOT for the day$182,215.00" in shown(estimate(case_named("slides-1")))


def test_an_interval_that_pays_nothing_says_why():
    payments = estimate(case_named("mixed-nprr1086-a"))
    unpaid = next(each for each in payments if each.why_zero == Zero.NOT_ELIGIBLE)
    that_day = [
        each
        for each in payments
        if (each.resource, day_of(each.interval)) == (unpaid.resource, day_of(unpaid.interval))
    ]

    assert f"(OPLPAMT)$0.00{Zero.NOT_ELIGIBLE}" in shown(that_day, interval=unpaid.interval)

from dataclasses import replace

import pytest
from django.conf import settings

from market.templatetags.loss_chart import loss_chart, loss_outlines
from settlement.rules.engine import estimate
from settlement.rules.money import Exact
from tests.support.market import case_named
from web import charts


def paid(**figures):
    first, *_ = estimate(case_named("slides-1"))
    return replace(first, **{"lcap": Exact(2000), "amc": Exact(5000), "cents": -1, **figures})


def heights(payment):
    return sorted({y for _, y in loss_outlines({0: payment}) if y is not None})


def test_the_shade_runs_from_the_higher_of_price_and_cap_up_to_the_cost():
    assert heights(paid(rtspp=Exact(900))) == [2000, 5000]
    assert heights(paid(rtspp=Exact(3000))) == [3000, 5000]


def test_an_interval_that_is_not_paid_is_not_shaded_though_its_cost_is_high():
    assert heights(paid(rtspp=Exact(900), cents=0)) == []


@pytest.fixture
def drawn(browser):
    with browser.new_context() as context:
        page = context.new_page()

        def draw(chart):
            page.set_content(chart)
            page.add_style_tag(path=settings.ASSETS_DIR / "static" / "makewhole.css")
            page.add_script_tag(path=settings.ASSETS_DIR / "static" / "charts.js")
            return page

        yield draw


def test_the_keyboard_and_the_pointer_read_out_each_intervals_values(drawn):
    first = paid(rtspp=Exact(900))
    later = replace(first, interval=first.interval + 3, rtspp=Exact("3000.25"), cents=-123_456)
    page = drawn(loss_chart([first, later]))

    page.keyboard.press("Tab")
    assert "$900.00" in page.inner_text("output")
    page.keyboard.press("ArrowRight")
    assert "$3,000.25" in page.inner_text("output")
    assert "$1,234.56" in page.inner_text("output")
    page.hover("img", position={"x": 100, "y": 100})
    assert "$900.00" in page.inner_text("output")


def test_bars_are_read_from_the_top_down_and_a_name_stays_text(drawn):
    page = drawn(charts.bars(["<b>TOP", "LOW"], {"Paid": [7, 2]}, "${:,.0f}".format, "Two bars"))

    page.hover("img", position={"x": 300, "y": 25})

    assert page.inner_text("output") == "<b>TOP · Paid $7"

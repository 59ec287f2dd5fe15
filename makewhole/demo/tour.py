"""The tour's steps, and how far the visitor has come. They can be taken in any order."""

from typing import NamedTuple

from django.http import HttpRequest
from django.urls import reverse

from makewhole.demo import queries

# In the session: the number of the step in hand, and whether the visitor has reached a charge's formula.
STEP, SAW_FORMULA = "tour_step", "tour_saw_formula"


class Step(NamedTuple):
    number: int
    title: str
    story: str
    task: str
    part: queries.Part
    address: str
    is_done: bool


def steps(request: HttpRequest) -> list[Step]:
    """There are none in a visitor's own case, or in a market that lacks a deal or a person for them."""
    days, cast = queries.storm_days(), queries.featured()
    raised = queries.raised_deal(days[0]) if days else None
    if not raised or not cast.keys() >= {"analyst", "reviewer", "controller"}:
        return []
    analyst, reviewer, controller = cast["analyst"], cast["reviewer"], cast["controller"]
    disputes = queries.disputes_to_decide(days)
    workspace = reverse("review:workspace", args=[disputes[0].pk])
    return [
        Step(
            1,
            "Upload a raw desk export",
            "Prairie Peakers' ICE report, with two plants, index deals, a sale and a swap, goes in as it is.",
            "Upload the three sample files, check the units named after each plant, and save.",
            analyst,
            reverse("filing:start", args=[analyst.qse and analyst.qse.pk]),
            queries.has_visitors_deals(),
        ),
        Step(
            2,
            "Catch a price that differs from its invoice",
            "Gulf Bend raised a price by 40% after it filed. The supplier's invoice still shows the old one.",
            "Compare the deal with its marked line, then choose “Rule at the invoice's figure”.",
            reviewer,
            f"{workspace}?deal={raised.pk}&at=invoice",
            raised.rulings.exists() or raised.verifications.exists(),
        ),
        Step(
            3,
            "Decide a QSE's whole storm in one sitting",
            "The grid shows every QSE by day. One decision and one letter cover all of Gulf Bend's days.",
            "Open Gulf Bend, start the review and choose Decide. Confirm the flags, and give a reason.",
            reviewer,
            f"{reverse('review:queue')}?event={days[0]}",
            all(each.verdict_id or each.proposed_id for each in disputes),
        ),
        Step(
            4,
            "Ask “Why do I owe this?”",
            "Lantern Retail Energy has been billed for its share of an earlier emergency.",
            "Choose “Why do I owe this?”, then a day, then an interval to see its formula.",
            controller,
            reverse("invoices:invoice", args=[queries.first_bill().pk]),
            SAW_FORMULA in request.session,
        ),
    ]


def note_page(request: HttpRequest) -> None:
    """Reading a formula changes nothing in the market, so only the session can remember it."""
    if request.resolver_match and request.resolver_match.view_name == "explain:interval":
        request.session[SAW_FORMULA] = True


def next_of(steps: list[Step]) -> Step | None:
    return next((each for each in steps if not each.is_done), None)

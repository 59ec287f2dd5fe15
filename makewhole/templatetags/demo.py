from typing import Any

from django import template
from django.conf import settings

from accounts.models import Qse
from makewhole.demo import queries, tour
from makewhole.demo.sample_market.companies import CLAIMANT

register = template.Library()


@register.inclusion_tag("makewhole/demo/role_picker.html", takes_context=True)
def role_picker(context: template.RequestContext) -> dict[str, Any]:
    wanted = context.request.GET.get("next", "")
    return {
        "parts": queries.featured().values(),
        "everyone": queries.everyone(),
        "next": wanted,
        "has_tour": queries.storm_days(),
    }


@register.inclusion_tag("makewhole/demo/files.html")
def sample_files(qse: Qse) -> dict[str, Any]:
    """For the QSE that the visitor plays."""
    return {"is_offered": settings.DEMO and qse.code == CLAIMANT and queries.storm_days()}


@register.inclusion_tag("makewhole/demo/step.html", takes_context=True)
def tour_step(context: template.RequestContext) -> dict[str, Any]:
    """The step in hand, if the visitor is taking the tour."""
    tour.note_page(context.request)
    number = context.request.session.get(tour.STEP, 0)
    steps = tour.steps(context.request) if number else []
    return {"step": steps[number - 1], "next_step": tour.next_of(steps)} if steps else {}

"""Shows one Resource's payments for one day. Estimates, reviews, invoices and studies all use it."""

from collections.abc import Sequence
from typing import Any

from django import template

from market.templatetags.loss_chart import loss_chart
from settlement.rules.payment_calculation import Payment, Zero

register = template.Library()


@register.inclusion_tag("market/calculation/payment_calculation.html", takes_context=True)
def payment_calculation(context: template.RequestContext, payments: Sequence[Payment]) -> dict[str, Any]:
    """The formula shown is that of `?interval=`, or else of the interval that pays most."""
    if not payments:
        return {}
    asked = context.request.GET.get("interval")
    chosen = next((each for each in payments if str(each.interval) == asked), None)
    return {
        "request": context.request,
        "payments": payments,
        "chart": loss_chart(payments),
        "stretches": _stretches(payments),
        "chosen": chosen or min(payments, key=lambda each: each.cents),
        "total": sum(each.cents for each in payments),
        "paid_intervals": sum(each.cents < 0 for each in payments),
        "intervals": len(payments),
        "is_storage": all(each.amf is None for each in payments),
    }


@register.inclusion_tag("market/calculation/unknown_offers.html")
def unknown_offers(payments: Sequence[Payment]) -> dict[str, int]:
    """Warns of the zeros that rest on a column that the meter data lacks."""
    return {"count": sum(each.zero is Zero.OFFER_UNKNOWN for each in payments)}


def _stretches(payments: Sequence[Payment]) -> list[list[Payment]]:
    """Neighbors that had no cost calculated, for the same reason, share a row."""
    stretches: list[list[Payment]] = []
    for each in payments:
        last = stretches[-1][-1] if stretches else None
        same = last and last.interval + 1 == each.interval and last.why_zero == each.why_zero
        if same and each.why_zero and each.amc is None:
            stretches[-1].append(each)
        else:
            stretches.append([each])
    return stretches

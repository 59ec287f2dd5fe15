from collections.abc import Sequence

from django.http import HttpResponse
from django.shortcuts import render

from accounts import clock
from disputes.lifecycle.deadlines import period_days, spans
from disputes.review.queries.queue import declared_events
from makewhole.home import ercot_picture, qse_picture
from makewhole.home.kept import Kept
from makewhole.home.picture import Days, Picture, event_holding
from makewhole.home.to_dos import to_dos_of
from settlement.rules.intervals import days_between
from web.pages import Request, asked_day


def home(request: Request) -> HttpResponse:
    """It opens on the event of `?event=`, or else on the one that has the most pressing work."""
    user, asked = request.user, [asked_day(request, "event")]
    own = {str(qse.pk): Kept(qse, can_wait="wait" in request.GET) for qse in user.qses()}
    to_dos, is_partial = to_dos_of(user, list(own.values()))
    wanted = (request.GET.get("qse"), str(request.session.get("qse")), *own)
    kept = next((own[key] for key in wanted if key in own), None)
    # Each side has the events of the pages that its figures lead to.
    events: Sequence[Days] = spans(period_days()) if kept else _reported_events()
    picture: Picture | None = None
    if events and kept:
        pressing = [each.day for each in to_dos]
        days = event_holding(events, asked, pressing, qse_picture.days_with_work(kept.qse, user))
        picture = qse_picture.picture_of(kept, days, user)
    elif events and user.grants:
        picture = ercot_picture.picture_of(
            event_holding(events, asked, ercot_picture.days_with_work(user)), user
        )
    context = {
        "to_dos": to_dos,
        "is_partial": is_partial or (picture and picture.is_partial),
        "picture": picture,
        "events": events,
        "qse": kept and kept.qse,
        "qses": user.qses(),
    }
    return render(request, "makewhole/home/home.html", context)


def _reported_events() -> list[Days]:
    begun = (each for each in declared_events() if each.first_day <= clock.today())
    return [days_between(each.first_day, each.last_day) for each in begun]

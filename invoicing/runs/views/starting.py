"""Choosing a run's days, with what is not ready for them."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.roles import Role
from invoicing.invoices.queries.disputed import disputed_days
from invoicing.runs.forms import BILLED_EARLIER, MADE, StartForm
from invoicing.runs.operations import runs as operations
from invoicing.runs.queries.days import ClaimDay, claim_days
from invoicing.runs.queries.readiness import readiness
from invoicing.runs.queries.runs import under_way
from web import wording
from web.forms import bound, refusals_on
from web.pages import Request, page
from web.shown import confirming


@page(Role.SETTLEMENTS)
def start(request: Request) -> HttpResponse:
    user, offered = request.user, claim_days(request.user)
    form = bound(request, StartForm, offered=offered)
    is_checking = "check" in request.POST
    if is_checking:
        form.full_clean()  # before `confirming`, since checking asks to see the days as they are now
    confirming(form, {wording.day(each.day): _status(each) for each in offered})
    if form.is_valid() and not is_checking:
        with refusals_on(form):
            made, billed = form.answered(MADE, BILLED_EARLIER), form.answered(BILLED_EARLIER)
            days = form.cleaned_data["days"]
            return redirect(operations.start_run(days, corrections=made, billed_earlier=billed, by=user))
    taken, disputed = under_way(user), {day for link in form.granted.values() for day in disputed_days(link)}
    wanting = [
        each for each in offered if (each.wants_a_run or each.day in disputed) and each.day not in taken
    ]
    posted = request.POST.getlist("days")
    chosen = [each for each in offered if str(each.day) in posted] if form.is_bound else wanting
    context = {
        "form": form,
        "offered": [(each, taken.get(each.day)) for each in offered],
        "chosen": chosen,
        "questions": form.questions([each.day for each in chosen]),
        "ready": readiness(user, wanting, chosen, taken) if chosen else None,
        "may_invite": user.has_role(Role.ADMINISTRATOR),
    }
    return render(request, "invoicing/runs/start.html", context)


@page(Role.SETTLEMENTS)
@require_POST
def again(request: Request, run_id: int) -> HttpResponse:
    return redirect(operations.run_again(run_id, by=request.user))


def _status(day: ClaimDay) -> str:
    granted = wording.counted(day.granted, "granted dispute")
    since = " ".join(day.changes).rstrip(".") or "no change"
    return f"{granted} (since run {day.last_run}: {since})" if day.last_run else granted

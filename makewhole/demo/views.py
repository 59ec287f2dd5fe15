"""The demo's own pages. They exist only where `settings.DEMO` is on, which production refuses."""

from functools import wraps
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme

from accounts.models import User
from documents.downloads import download_bytes
from makewhole.demo import queries, tour
from makewhole.demo.sample_market import visitor_files
from web.pages import View, public_page

MAILS_PER_PAGE = 25


def demo_page(view: View) -> View:
    @public_page
    @wraps(view)
    def in_the_demo_only(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        if not settings.DEMO:
            raise Http404
        return view(request, **arguments)

    return in_the_demo_only


class RoleForm(forms.Form):
    email = forms.CharField()
    next = forms.CharField(required=False)


@demo_page
def choose_role(request: HttpRequest) -> HttpResponse:
    form = RoleForm(request.POST or None)
    if not form.is_valid():
        return render(request, "makewhole/demo/roles.html")
    person = get_object_or_404(queries.everyone(), email=form.cleaned_data["email"])
    _become(request, person)
    wanted = form.cleaned_data["next"]
    return redirect(
        wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else "/"
    )


@demo_page
def take_tour(request: HttpRequest) -> HttpResponse:
    steps = tour.steps(request)
    if not steps:
        messages.info(request, "The tour needs the sample market. To load it again, run: ./run demo --reset")
        return redirect("demo:roles")
    for step in steps:
        if request.POST.get("step") == str(step.number):
            _become(request, step.part.person)
            request.session[tour.STEP] = step.number
            return redirect(step.address)
    context = {"steps": steps, "next_step": tour.next_of(steps), "storm_days": queries.storm_days()}
    return render(request, "makewhole/demo/tour.html", context)


@demo_page
def sample_file(request: HttpRequest, name: str) -> HttpResponseBase:
    days = queries.storm_days()
    if name not in visitor_files.MAKERS or not days:
        raise Http404
    file = visitor_files.visitor_file(name, days[0])
    return download_bytes(file.name, file.data)


@demo_page
def outbox(request: HttpRequest) -> HttpResponse:
    reader = request.user if isinstance(request.user, User) and "all" not in request.GET else None
    page = Paginator(queries.sent_mail(reader), MAILS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "makewhole/demo/outbox.html", {"page": page})


def _become(request: HttpRequest, person: User) -> None:
    saw_formula = tour.SAW_FORMULA in request.session
    login(request, person)  # which empties another person's session
    if saw_formula:
        request.session[tour.SAW_FORMULA] = True

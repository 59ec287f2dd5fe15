"""The list of people, and changes to one of them. With `qse`, a page is that QSE's own, and shows no more."""

from collections.abc import Callable
from typing import Any

import django_filters
import django_tables2 as tables
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.html import format_html

from accounts import queries
from accounts.access import found
from accounts.errors import Refused
from accounts.models import Qse, RoleGrant, User
from accounts.operations import people, recovery, roles, second_factor
from accounts.operations.roles import roles_here
from accounts.proof import confirm_identity
from accounts.roles import Role
from jobs import mail
from makewhole.people import mail as telling
from makewhole.people.forms import ReasonAndProofForm, RolesForm
from makewhole.people.links import list_url
from web.forms import ReasonForm, bound, refusals_on
from web.lists import MomentColumn, WordedColumn, WordsFilter, list_page
from web.pages import Request, View, form_page, redirect_saying
from web.qse_field import QseFilter
from web.shown import editing

RECENT = 20
CALL_THEM = "First verify who is asking: call them on a number that you already have."


class _People(tables.Table):
    name = tables.Column("Name")
    email = tables.Column("E-mail address")
    shown_grants = tables.Column("Roles", orderable=False, empty_values=())
    two_step = WordedColumn("Two-step sign-in", lambda is_on: "On" if is_on else "Off")


class QsePeople(_People):
    """It has no time of last sign-in, which may have been for another QSE."""

    name = tables.Column(
        "Name",
        linkify=lambda record: reverse("people:qse_person", args=[record.shown_grants[0].qse_id, record.pk]),
    )

    def render_shown_grants(self, value: list[RoleGrant]) -> str:
        return ", ".join(grant.get_role_display() for grant in value)


class Everyone(_People):
    name = tables.Column("Name", linkify=("people:person", [tables.A("pk")]))
    last_login = MomentColumn("Last signed in", default="Never")

    def render_shown_grants(self, record: User, value: list[RoleGrant]) -> str:
        if not record.is_active:
            return format_html('<span class="badge bad">{}</span>', "Removed")
        return self.value_shown_grants(record, value)

    def value_shown_grants(self, record: User, value: list[RoleGrant]) -> str:
        return "; ".join(map(str, value)) or ("None" if record.is_active else "Removed")


class PeopleFilter(django_filters.FilterSet):
    words = WordsFilter("Name or address", "name", "email")
    role = django_filters.ChoiceFilter(
        label="Role", choices=lambda: [(role, role.label) for role in roles_here()], method="by_grant"
    )
    qse = QseFilter(queryset=lambda request: queries.qses(request.user), method="by_grant")
    is_active = django_filters.ChoiceFilter(label="Account", choices=[(True, "In use"), (False, "Removed")])

    def by_grant(self, rows: QuerySet[User], name: str, value: object) -> QuerySet[User]:
        """A role and a QSE together mean that role for that QSE."""
        wanted = {each: chosen for each in ("role", "qse") if (chosen := self.form.cleaned_data.get(each))}
        return queries.with_grant(rows, **wanted)


def people_list(request: Request, qse: Qse | None = None) -> HttpResponse:
    context = {
        "qse": qse,
        "invitations": queries.invitations(request.user, qse),
        "may_manage": qse or request.user.has_role(Role.ADMINISTRATOR),
    }
    table, filters = (QsePeople, None) if qse else (Everyone, PeopleFilter)
    rows = queries.people(request.user, qse)
    return list_page(
        request, "makewhole/people/list.html", rows, table, filters, name="people", context=context
    )


def person(request: Request, person_id: int) -> HttpResponse:
    shown: Any = found(queries.people(request.user).select_related("added_by"), pk=person_id)
    places: dict[Qse | None, list[str]] = {}
    for grant in shown.shown_grants:
        places.setdefault(grant.qse, []).append(grant.get_role_display())
    context = {
        "person": shown,
        "places": places.items(),
        "may_manage": request.user.has_role(Role.ADMINISTRATOR) and shown != request.user,
        "history": queries.own_history(shown)[:RECENT],
    }
    return render(request, "makewhole/people/person.html", context)


def qse_person(request: Request, qse: Qse, person_id: int) -> HttpResponse:
    return _roles(request, found(queries.people(request.user, qse), pk=person_id), qse, list_url(qse))


def change_roles(request: Request, person_id: int, qse_id: int | None = None) -> HttpResponse:
    qse = None if qse_id is None else found(queries.qses(request.user), pk=qse_id)
    shown = found(queries.people(request.user, qse), pk=person_id)
    return _roles(request, shown, qse, reverse("people:person", args=[person_id]))


def _roles(request: Request, shown: User, qse: Qse | None, back: str) -> HttpResponse:
    held = [grant.role for grant in shown.grants if grant.qse == qse]
    form = bound(request, RolesForm, qse=qse, initial={"roles": held})
    editing(form)
    if form.is_valid():
        wanted = [] if "remove" in request.POST else form.cleaned_data["roles"]
        with refusals_on(form):
            with transaction.atomic():
                if roles.set_roles(shown, wanted, qse=qse, replacing=held, by=request.user):
                    telling.of_roles(shown, qse, request.user)
            gone = f"{shown} no longer acts for {qse or 'ERCOT'}."
            return redirect_saying(request, f"The roles of {shown} are saved." if wanted else gone, back)
    context = {"form": form, "person": shown, "place": qse or "ERCOT", "held": held, "back": back}
    return render(request, "makewhole/people/roles.html", context)


def reset_password(request: Request, person_id: int) -> HttpResponse:
    shown = found(queries.people(request.user), pk=person_id)
    form, back = bound(request, ReasonAndProofForm), reverse("people:person", args=[person_id])
    if form.is_valid():
        with refusals_on(form):
            confirm_identity(request.user, form.cleaned_data["secret"])
            with transaction.atomic():
                link = recovery.make_reset_link(shown, reason=form.cleaned_data["reason"], by=request.user)
                telling.of_reset_link(shown)
            context = {"person": shown, "link": link, "back": back}
            return render(request, "makewhole/people/reset_link.html", context)
    if not form.is_bound and (why := recovery.why_no_reset_link(shown, by=request.user)):
        raise Refused(why)
    title = f"Make a password reset link for {shown}"
    lead = (
        f"{CALL_THEM} Whoever has the link can choose their password. Their two-step sign-in stays as it is."
    )
    return form_page(request, form, title, lead=lead, submit="Make the link", cancel=back)


def _for_a_reason(operation: Callable[..., None], verb: str, *, lead: str, news: str, page: str = "") -> View:
    """The page of a change to an account. Its owner is mailed the `news`, with a link to any `page`."""

    def change(request: Request, person_id: int) -> HttpResponse:
        shown = found(queries.people(request.user), pk=person_id)
        form, back = bound(request, ReasonForm), reverse("people:person", args=[person_id])
        if form.is_valid():
            with refusals_on(form):
                with transaction.atomic():
                    operation(shown, reason=form.cleaned_data["reason"], by=request.user)
                    telling.of_own_account(shown, news, page)
                done = f"That is done. {mail.if_sent(f'{shown} is told by e-mail.')}"
                return redirect_saying(request, done, back)
        return form_page(request, form, f"{verb} of {shown}", lead=lead, submit=verb, cancel=back)

    return change


remove = _for_a_reason(
    people.remove_person,
    "Remove the account",
    lead="They are signed out now, and lose every role, token and open invitation. "
    "What they signed or decided stays on the record.",
    news="Your account was removed",
)
restore = _for_a_reason(
    people.restore_person,
    "Restore the account",
    lead="They come back with no role, and need a reset link to choose a new password.",
    news="Your account was restored, and needs a new password",
    page="account_reset_password",
)
reset_two_step = _for_a_reason(
    second_factor.reset,
    "Reset the two-step sign-in",
    lead=f"{CALL_THEM} They are signed out now. Their password alone then lets them in, to set up a new app.",
    news="Your two-step sign-in was reset",
    page="people:account",
)

"""Which units each plant feeds. A plant's name can hold any character, so it is in the query string."""

from collections import Counter

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.errors import Refused
from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.deals.names import name_key
from disputes.deals.operations import lock_as_claimant
from disputes.deals.plants import Plants, PlantTerms
from disputes.deals.queries import current_versions, plants_of
from disputes.desk import consequences, operations
from disputes.desk.forms import PlantForm, PlantsFileForm
from documents.answers.forms import read_asking
from settlement.tables.catalog.desk import PLANTS
from web import wording
from web.cautions import heeded
from web.forms import bound, refusals_on
from web.pages import Request, qse_page
from web.shown import confirming


@qse_page(*CLAIMANTS)
def plants(request: Request, qse: Qse) -> HttpResponse:
    form = bound(request, PlantsFileForm)
    if form.is_valid():
        with refusals_on(form):
            rows = read_asking(form, PLANTS, [form.cleaned_data["file"]], qse=qse, by=request.user).rows
            given = list(Plants(rows))
            if heeded(form, consequences.of_plants(qse, given)):
                operations.save_plants(qse, given, by=request.user)
                messages.success(request, f"Saved {wording.counted(len(given), 'plant')}.")
                return redirect("desk:plants", qse.pk)
    deals = Counter(map(name_key, current_versions(qse).values_list("plant", flat=True)))
    listed = [(plant, deals[name_key(plant.name)]) for plant in plants_of(qse)]
    return render(request, "disputes/desk/plants.html", {"qse": qse, "form": form, "plants": listed})


@qse_page(*CLAIMANTS)
def new_plant(request: Request, qse: Qse) -> HttpResponse:
    form = bound(request, PlantForm, qse=qse)
    if form.is_valid():
        with refusals_on(form), transaction.atomic():
            lock_as_claimant(qse, request.user)
            if (known := plants_of(qse).get(form.plant.name)) and known.units != form.plant.units:
                raise Refused(
                    f"You have a plant {known.name}. Change that one, or use another name.", field="name"
                )
            operations.save_plants(qse, [form.plant], by=request.user)
            return _saved(request, qse, form.plant)
    return render(request, "disputes/desk/plant.html", {"qse": qse, "form": form})


@qse_page(*CLAIMANTS)
def change_plant(request: Request, qse: Qse) -> HttpResponse:
    before = _named(request, qse)
    form = bound(request, PlantForm, qse=qse, before=before)
    if form.is_valid():
        with refusals_on(form), transaction.atomic():
            lock_as_claimant(qse, request.user)
            again = form.cleaned_data["share_again"]
            plan = operations.plan_sharing_again(qse, [form.plant]) if again else None
            if heeded(form, consequences.of_deals(qse, plan) if plan else ()):
                operations.save_plants(qse, [form.plant], share_again=again, by=request.user)
                return _saved(request, qse, form.plant)
    context = {"qse": qse, "form": form, "plant": before, "deals": len(operations.deals_at(qse, before.name))}
    return render(request, "disputes/desk/plant.html", context)


@qse_page(*CLAIMANTS)
def remove(request: Request, qse: Qse) -> HttpResponse:
    plant, form = _named(request, qse), bound(request, forms.Form)
    confirming(form, facts := {"Feeds": plant.sharing})
    if form.is_valid():
        operations.remove_plant(qse, plant.name, by=request.user)
        messages.success(request, f"Removed {plant.name}.")
        return redirect("desk:plants", qse.pk)
    context = {
        "title": f"Remove {plant.name}?",
        "lead": "Its saved deals keep their shares. An upload that names it will ask about it again.",
        "facts": facts,
        "form": form,
        "submit": "Remove the plant",
        "cancel": reverse("desk:plants", args=[qse.pk]),
    }
    return render(request, "disputes/filing/confirm.html", context)


def _named(request: Request, qse: Qse) -> PlantTerms:
    if plant := plants_of(qse).get(request.GET.get("name", "")):
        return plant
    raise Http404


def _saved(request: Request, qse: Qse, plant: PlantTerms) -> HttpResponse:
    messages.success(request, f"Saved {plant.name}: {plant.sharing}.")
    return redirect("desk:plants", qse.pk)

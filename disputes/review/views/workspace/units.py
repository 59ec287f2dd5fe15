"""The units by days, as claimed and as approved, and overriding one's heat rate on many days."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse

from accounts.access import require
from accounts.roles import SEES_FILED_WORK, Role
from disputes.lifecycle.locks import each_day
from disputes.models import Dispute
from disputes.review import slips
from disputes.review.effects import Effect
from disputes.review.flag_groups import FlagGroup
from disputes.review.operations import overrides
from disputes.review.queries.grid import status_of
from disputes.review.queries.workspace import NO_FIGURES, UnitDay, Workspace, workspace_of
from disputes.review.views.overrides import IN_THE_LETTER
from disputes.review.views.previews import ChangeForm, effect_in_words, preview
from disputes.review.views.workspace.frame import DaysForm, seen, tab
from settlement.rules.rows import Input
from web import wording
from web.forms import NumberField, bound
from web.pages import Request, page, redirect_saying

INPUTS = {"wafp": "WAFP", "ahr": "AHR", "afc": "AFC"}


class HeatRateForm(DaysForm, ChangeForm):
    rate = NumberField(
        label="Heat rate (AHR), MMBtu/MWh", required=False, help_text="Blank removes a reviewer's override."
    )


@dataclass(frozen=True)
class Unit:
    code: str
    flags: FlagGroup | None
    days: Sequence[tuple[Dispute, UnitDay | None]]

    @property
    def inputs(self) -> list[tuple[str, list[tuple[str | None, str | None]]]]:
        """Each that its payments use, as claimed and as approved on each day."""
        figures = [line.figures if line else NO_FIGURES for _, line in self.days]
        return [
            (label, [(each.claimed.get(name), each.approved.get(name)) for each in figures])
            for name, label in INPUTS.items()
            if any(name in each.claimed or name in each.approved for each in figures)
        ]


@page(*SEES_FILED_WORK)
def units(request: Request, dispute_id: int) -> HttpResponse:
    """The query string may name a `unit`, whose flags and heat rate are then shown."""
    workspace = workspace_of(request.user, dispute_id)
    flags = {each.name: each for each in workspace.flags if not each.version_id}
    rows = {
        code: Unit(
            code, flags.get(code), [(each, workspace.lines[each.pk].get(code)) for each in workspace.disputes]
        )
        for code in dict.fromkeys([*flags, *workspace.units])
    }
    days = [(each, status_of(each.stage, each.need), workspace.cents_of(each)) for each in workspace.disputes]
    unit = rows.get(request.GET.get("unit", ""))
    context = {"rows": rows.values(), "days": days, "unit": unit}
    if request.method == "POST":
        require(request.user, Role.REVIEWER)
    if unit and request.user.has_role(Role.REVIEWER):
        context |= _heat_rate_step(request, workspace, unit)
    if done := context.get("done"):
        return redirect_saying(request, str(done), request.get_full_path())
    return tab(request, workspace, "units", context)


def _heat_rate_step(request: Request, workspace: Workspace, unit: Unit) -> dict[str, Any]:
    by, claimed = request.user, [each for each, line in unit.days if line]
    if not claimed or Input.AHR not in overrides.inputs_of(claimed[0], unit.code):
        return {}
    offered = [each for each in claimed if each.stage in overrides.CHANGEABLE]
    if not offered and request.method != "POST":
        return {"must_start": True}
    undecided = [each.pk for each in workspace.decidable]
    options = {"offered": offered, "workspace": workspace, "by": by, "initial": {"days": undecided}}
    form = bound(request, HeatRateForm, hint=IN_THE_LETTER, **options)

    def attempt() -> list[Effect]:
        rate = form.cleaned_data["rate"]
        tried = each_day(form.chosen, lambda day: overrides.try_heat_rate(day, unit.code, rate, by=by))
        return [effect for effects in tried for effect in effects]

    def save() -> None:
        rate, reason = form.cleaned_data["rate"], form.cleaned_data["reason"]
        overrides.set_heat_rate.on_days(seen(form.chosen), unit.code, rate, reason=reason, by=by)

    shown = preview(
        form, attempt=attempt, save=save, warnings=lambda: slips.of_heat_rate(form.cleaned_data["rate"])
    )
    if shown and shown.is_saved:
        saved = f"The heat rate of {unit.code} is saved for {wording.counted(len(form.chosen), 'day')}."
        return {"done": f"{saved} {effect_in_words(shown.net)}"}
    return {"form": form, "preview": shown}

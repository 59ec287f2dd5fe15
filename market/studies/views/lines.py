"""The lines of a study, and the calculation of one. They know no program but through its registration."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from accounts.access import found
from accounts.roles import Role
from market.models import StudyLine
from market.studies.lines import Worked, workings_of
from market.studies.queries import studies
from settlement.rules.engine import PROGRAMS
from settlement.rules.money import Exact
from settlement.rules.results import Program, Step
from web import wording
from web.lists import ONE_LINE, DayColumn, MoneyColumn, WordedColumn
from web.pages import Request, page


class LineTable(tables.Table):
    resource = tables.Column(
        "Calculation of",
        empty_values=(),
        linkify=lambda record: reverse("studies:line", args=[record.study_id, record.pk]),
    )
    qse = tables.Column("QSE")
    day = DayColumn("Operating Day", attrs=ONE_LINE)
    program = WordedColumn("Program", lambda code: PROGRAMS[code].name)
    cents = MoneyColumn("Owed to ERCOT, or (paid by it)")
    export_headings = {"Calculation of": "Workings of"}

    class Meta:
        empty_text = "This case pays nobody and charges nobody."

    def render_resource(self, record: StudyLine) -> str:
        return record.resource or f"Charges to {record.qse}"


class LineFilter(django_filters.FilterSet):
    qse = django_filters.CharFilter(lookup_expr="icontains", label="QSE", max_length=200)
    resource = django_filters.CharFilter(lookup_expr="icontains", label="Resource", max_length=200)
    program = django_filters.ChoiceFilter(
        label="Program", choices=[(code, each.name) for code, each in PROGRAMS.items()]
    )


@page(*Role)
def line(request: Request, study_id: int, line_id: int) -> HttpResponse:
    shown = found(found(studies(request.user), pk=study_id).lines.all(), pk=line_id)
    program, worked = PROGRAMS[shown.program], workings_of(shown)
    context: dict[str, Any] = {"line": shown, "program": program}
    if worked:
        by_number = {str(number): each for number, each in enumerate(worked)}
        chosen = by_number.get(request.GET.get("row", "")) or max(worked, key=lambda each: abs(each.cents))
        context |= {
            "rows": _rows(program, worked),
            "chosen": chosen,
            "when": _when(program, chosen.interval),
            "steps": [
                (step, _shown(step, text)) for step in program.steps if (text := chosen.cells[step.name])
            ],
        }
    else:
        context["amounts"] = [
            (_when(program, interval), program.charge_types[charge_type], charge_type, cents)
            for interval, charge_type, cents in shown.amounts
        ]
    return render(request, "market/studies/line.html", context)


def _rows(program: Program, worked: list[Worked]) -> list[tuple[int, str, str, Worked]]:
    """Neighbors that come to nothing for the same reason share a row."""
    stretches: list[list[Any]] = []
    for number, each in enumerate(worked):
        last = worked[number - 1]
        same = last.interval + 1 == each.interval and last.cells["why_zero"] == each.cells["why_zero"]
        if same and not (each.cents or last.cents):
            stretches[-1][-1] = each.interval
        else:
            stretches.append([number, each, each.interval])
    return [
        (number, _when(program, first.interval, through), _what(program, first), first)
        for number, first, through in stretches
    ]


def _when(program: Program, interval: int, through: int | None = None) -> str:
    return wording.interval(interval, (through or interval) + 3 * program.hourly)


def _what(program: Program, worked: Worked) -> str:
    """A program with several charges names each row's. Otherwise a row is for its payment."""
    return program.charge_types.get(
        worked.cells.get("charge_type", ""), next(iter(program.charge_types.values()))
    )


def _shown(step: Step, text: str) -> str:
    return wording.number(Exact(text)) if step.unit else {"Y": "Yes", "N": "No"}.get(text, text)

"""The page on which remembered answers are seen, changed and forgotten."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.models import Qse
from documents.answers import operations
from documents.answers.queries import remembered
from documents.answers.questions import Question, answers_in
from documents.models import RememberedAnswer
from settlement.rules.grouping import grouped
from web.forms import posted_ids
from web.pages import Request


def answers_page(
    request: Request, qse: Qse | None, titles: Mapping[str, str], template: str, **context: Any
) -> HttpResponse:
    """`titles` names each table whose answers this person keeps."""
    own = {each: _as_asked(each) for each in remembered(request.user, qse).filter(table__in=titles)}
    if request.method == "POST":
        checked = posted_ids(request, "forget")
        kept = [question for each, question in own.items() if each.pk not in checked]
        operations.remember(changed := answers_in(request.POST, kept), qse=qse, by=request.user)
        operations.forget(gone := [each.pk for each in own if each.pk in checked], qse=qse, by=request.user)
        if changed or gone:
            messages.success(request, f"Answers changed: {len(changed)}. Forgotten: {len(gone)}.")
        return redirect(request.path)
    tables = grouped(own.items(), lambda pair: titles[pair[0].table])
    return render(request, template, {"qse": qse, "tables": list(tables.items()), **context})


def _as_asked(kept: RememberedAnswer) -> Question:
    return Question(kept.table, kept.key, kept.question, dict(kept.choices), taken=kept.value)

"""Lets any form that takes a table ask what its headers mean."""

from collections.abc import Sequence

from django import forms
from django.template.loader import render_to_string

from accounts.models import Qse, User
from documents.answers.columns import ColumnQuestions, column_questions
from documents.answers.operations import remember
from documents.answers.queries import mapper_for
from documents.answers.questions import answers_in
from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Findings
from settlement.tables import Reading, Source, Table
from settlement.tables.files.archive import Budget
from settlement.tables.reading import read_sound_rows
from settlement.tables.schema import Row


def read_asking(
    form: forms.BaseForm,
    table: Table[Row],
    sources: Sequence[Source],
    *,
    qse: Qse | None,
    by: User,
    registers: Case | None = None,
) -> Reading[Row]:
    """As `read_table`, with what is remembered for the QSE, or for ERCOT. Call it within `refusals_on`.

    If a header is not understood, it raises `BadInput` with no faults, and the form shows the questions
    (in `web/errors.html`). Sending the form again answers them. A form that comes back with faults shows how
    each header was read, in case that is their cause.
    """
    reading, findings, asked = _read(table, sources, qse, registers)
    if answers := answers_in(form.data, (question for each in asked for question in each.questions)):
        remember(answers, qse=qse, by=by)
        reading, findings, asked = _read(table, sources, qse, registers)
    form.column_questions = [  # type: ignore[attr-defined]
        *getattr(form, "column_questions", ()),
        *(render_to_string("documents/answers/columns.html", {"columns": each}) for each in asked),
    ]
    if any(each.open for each in asked):
        raise BadInput(())
    findings.raise_if_faulty()
    return reading


def _read(
    table: Table[Row], sources: Sequence[Source], qse: Qse | None, registers: Case | None
) -> tuple[Reading[Row], Findings, list[ColumnQuestions]]:
    mapper, findings = mapper_for(table.name, qse), Findings()
    reading = read_sound_rows(
        table, sources, findings, Budget.of_a_request(table.name), mapper, registers=registers
    )
    return reading, findings, [column_questions(table, each, mapper) for each in mapper.layouts]

"""The one form on an upload's page: its open questions, and the meanings that can be corrected."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django import forms

from accounts.models import Qse, User
from disputes.deals.names import name_key
from disputes.deals.plants import PlantTerms
from disputes.deals.queries import plants_of
from disputes.desk.forms import GasPricesForm, PlantForm
from disputes.uploads.books import questions as books
from disputes.uploads.books.questions import Topic
from disputes.uploads.operations.answers import Answers
from disputes.uploads.reading import BOOK, Contents
from documents.answers.forms import read_asking
from documents.answers.questions import Answered, Question, answers_in
from settlement.rules.grouping import grouped
from settlement.rules.money import decimal_text
from settlement.tables.catalog.desk import GAS_PRICES, GasPriceRow
from web import wording
from web.forms import NumberField

# Django takes 1,000 fields in one form. What is over these limits is asked once the rest is answered.
MOST_QUESTIONS = 25
MOST_PLANT_FIELDS = 300
MOST_PRICES = 200
MOST_MEANINGS = 400

UnitFields = tuple[forms.BoundField, forms.BoundField]  # its box, and its percent


@dataclass(frozen=True)
class Asked:
    """An open question. A plant's has a form, and an index's has a field for each day."""

    question: Question
    where: str
    plant: PlantForm | None = None
    prices: Sequence[forms.BoundField] = ()

    @property
    def units(self) -> tuple[list[UnitFields], list[UnitFields]]:
        """Those that are named like the plant, or are filled in, and then the rest."""
        every = self.plant.unit_fields if self.plant else []
        words = name_key(self.question.subject).split()
        alike = {feeds.name for feeds, _ in every if name_key(str(feeds.label)).split()[0] in words}
        if not alike:
            return every, []
        first = grouped(every, lambda pair: pair[0].name in alike or any(each.value() for each in pair))
        return first[True], first.get(False, [])


class AnswerForm(GasPricesForm):
    """Nothing on it is needed, so that the questions can be answered a few at a time."""

    def __init__(self, qse: Qse, contents: Contents, plant: str = "", **options: Any) -> None:
        super().__init__(**options)
        self._qse, self._days = qse, dict[str, tuple[str, date]]()
        self._known_plants = plants_of(qse)
        self.asked = list(self._asked(contents.book.questions))
        self.unasked = len(contents.book.questions) - len(self.asked)
        subjects = {name_key(each.question.subject) for each in self.asked}
        if self._known_plants.get(plant) and name_key(plant) not in subjects:
            again = Question(BOOK, plant, f"Which units does {plant} feed?", {}, subject=plant)
            self.asked.insert(0, Asked(again, "", self._plant_form(plant)))
        # Sheets of one layout have the same answers, so they are asked about once.
        layouts = {each.questions[0].key: each for each in contents.columns if each.questions}.values()
        self.columns = [replace(each, questions=list(map(self._as_sent, each.questions))) for each in layouts]
        alike = grouped(contents.tabs, lambda tab: tab.question.key).values()
        self.sheets = [(first.sheet.name, self._as_sent(first.question)) for first, *_ in alike]
        taken = {each.key: each for each in contents.book.meanings[:MOST_MEANINGS]}.values()
        self.meanings = [(each, self._as_sent(_meant(each))) for each in taken]
        if self._days:
            (index, day), *_ = self._days.values()
            example = f"{index}, {day:%m/%d/%Y}, 4.25"
            self.fields["pasted"].help_text = f"A line for each Gas Day, such as: {example}"

    @property
    def needs_prices(self) -> bool:
        return any(each.prices for each in self.asked)

    @property
    def by_sheet(self) -> list[tuple[str, Question | None, list[tuple[books.Meaning, Question]]]]:
        """With what each holds. A part of a sheet can be a table of its own."""
        sheets, meanings = dict(self.sheets), grouped(self.meanings, lambda pair: pair[0].file)
        return [(file, sheets.get(file), meanings.get(file, [])) for file in sheets | meanings]

    def has_changed(self) -> bool:
        has_typed = any(self.data.get(name, "").strip() for name in self._days)
        return has_typed or self._loads_prices() or bool(self._chosen() or self._plants())

    def clean(self) -> None:
        self.sources = []
        if self._loads_prices():
            super().clean()
        for each in self._plants():
            for errors in each.errors.values():
                self.add_error(None, [f"{each.initial['name']}: {error}" for error in errors])

    def answers(self, by: User) -> Answers:
        """Call it within `refusals_on`, since a file of prices can have faults or questions of its own."""
        given, sources = self.cleaned_data, self.sources
        loaded = read_asking(self, GAS_PRICES, sources, qse=self._qse, by=by).rows if sources else []
        typed = [GasPriceRow(*at, given[name]) for name, at in self._days.items() if given[name] is not None]
        return Answers(self._chosen(), [each.plant for each in self._plants()], [*loaded, *typed])

    def _loads_prices(self) -> bool:
        return bool(self.data.get("pasted", "").strip() or self["file"].data)

    def _chosen(self) -> list[Answered]:
        questions = [
            *(each.question for each in self.asked),
            *(question for each in self.columns for question in each.questions),
            *(question for _, question in (*self.sheets, *self.meanings)),
        ]
        return answers_in(self.data, questions)

    def _plants(self) -> list[PlantForm]:
        """Those that were filled in, unless their rows were left out instead."""
        left_out = {each.question.key for each in self._chosen()}
        asked = (each for each in self.asked if each.question.key not in left_out)
        return [each.plant for each in asked if each.plant and each.plant.is_bound]

    def _asked(self, questions: Sequence[books.Question]) -> Iterator[Asked]:
        plant_fields = 0
        for each in questions[:MOST_QUESTIONS]:
            where = f"{each.file}, row {each.row}" if each.row else each.file
            question = Question(BOOK, each.key, each.text, each.choices, is_open=True, subject=each.subject)
            asked = Asked(self._as_sent(question), where)
            if each.topic == Topic.PLANT:
                if plant_fields > MOST_PLANT_FIELDS:
                    continue
                asked = replace(asked, plant=(plant := self._plant_form(each.subject)))
                plant_fields += len(plant.fields)
            elif each.topic == Topic.PRICES:
                if not (days := each.days[: MOST_PRICES - len(self._days)]):
                    continue
                asked = replace(asked, prices=[self._price_field(each.subject, day) for day in days])
            yield asked

    def _plant_form(self, name: str) -> PlantForm:
        prefix = f"plant-{_mark(name)}"
        is_filled = any(field.startswith(prefix) and self.data.get(field) for field in self.data)
        known = self._known_plants.get(name) or PlantTerms(name, {})
        initial: dict[str, object] = {f"feeds_{code}": True for code in known.units}
        initial |= {f"percent_{code}": decimal_text(each) for code, each in known.percentages.items()}
        data = self.data if is_filled else None
        return PlantForm(self._qse, name=name, prefix=prefix, data=data, initial=initial)

    def _price_field(self, index: str, day: date) -> forms.BoundField:
        name = f"price-{_mark(index)}-{day}"
        self._days[name] = index, day
        self.fields[name] = NumberField(label=f"{day:%a} {wording.day(day)}", required=False)
        return self[name]

    def _as_sent(self, question: Question) -> Question:
        """A form that comes back keeps what was chosen."""
        sent = self.data.get(question.field, "")
        return replace(question, suggested=sent) if sent in question.choices else question


def _meant(meaning: books.Meaning) -> Question:
    text = f"{meaning.subject}, in files such as {meaning.file}"
    return Question(BOOK, meaning.key, text, meaning.choices, taken=meaning.taken, subject=meaning.subject)


def _mark(name: str) -> str:
    return hashlib.sha256(name_key(name).encode(errors="replace")).hexdigest()[:12]

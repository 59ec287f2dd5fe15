"""The decision letter, for one day or many. All that it says was frozen when the decision took effect."""

from collections.abc import Callable, Sequence
from datetime import date
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from disputes.models import Decision, Dispute, Letter, Verdict
from documents.models import Document
from documents.pdf import render_pdf
from documents.store import store, stored
from settlement.rules.grouping import grouped


class Alike(NamedTuple):
    """The days of a letter of which it says the same thing."""

    letters: list[Letter]
    days: list[date]

    @property
    def unanswered(self) -> Dispute | None:
        """The first that stands today where the letter left it."""
        for letter in self.letters:
            dispute = letter.verdict.dispute
            if (dispute.verdict_id, dispute.stage) == (letter.verdict_id, letter.stage):
                return dispute
        return None


def decisions_of(verdict: Verdict) -> QuerySet[Decision]:
    return verdict.decisions.select_related("line").order_by("line__resource_id")


def days_covered(letter: Letter) -> list[Letter]:
    """Each day's part of the one document, earliest first."""
    first = letter.sent_with_id or letter.pk
    parts = Letter.objects.filter(Q(pk=first) | Q(sent_with=first))
    return list(parts.select_related("verdict__dispute", "verdict__revision__signature").order_by("id"))


def letter_context(letter: Letter) -> dict[str, Any]:
    verdict, parts = letter.verdict, days_covered(letter)
    context = {
        "letter": letter,
        "verdict": verdict,
        "dispute": verdict.dispute,
        "decisions": decisions_of(verdict),
    }
    return context | _of_many_days(parts) if len(parts) > 1 else context


def _of_many_days(parts: Sequence[Letter]) -> dict[str, Any]:
    """What is the same for several days is said once."""
    verdicts = [each.verdict for each in parts]
    deals = {(deal["reference"], deal["version"]): deal for each in parts for deal in each.deals or ()}

    def said_once(key: Callable[[Letter], object]) -> list[Alike]:
        return [
            Alike(some, [each.verdict.dispute.day for each in some]) for some in grouped(parts, key).values()
        ]

    return {
        "parts": [(each, decisions_of(each.verdict)) for each in parts],
        "days": [each.dispute.day for each in verdicts],
        "claimed_cents": sum(each.revision.claimed_cents for each in verdicts),
        "granted_cents": sum(each.granted_cents for each in verdicts),
        "change_cents": sum(each.change_cents for each in verdicts),
        "by_reasons": said_once(attrgetter("verdict.reasons")),
        "by_what_follows": said_once(attrgetter("stage", "respond_by")),
        "contacts": list(dict.fromkeys(each.revision.content["contact"]["name"] for each in verdicts)),
        "reviewers": list(dict.fromkeys(each.names["reviewer"] for each in parts)),
        "deals": [deals[key] for key in sorted(deals)],
    }


def letter_pdf(letter: Letter) -> Document:
    """Rendered when it is first wanted, and the same file ever after, for every day that it covers."""
    letter = letter.sent_with or letter
    key = f"letter:{letter.pk}"
    if document := stored(key):
        return document
    context = {**letter_context(letter), "operator": letter.names["operator"]}
    if days := context.get("days"):
        template, name = "letter_days_pdf", f"decisions-{days[0]}-to-{days[-1]}"
    else:
        template, name = "letter_pdf", f"decision-{letter.number}"
    pdf = render_pdf(f"disputes/responses/{template}.html", context, dated=letter.at)
    return store(f"{letter.verdict.dispute.reference}-{name}.pdf", pdf, key=key)

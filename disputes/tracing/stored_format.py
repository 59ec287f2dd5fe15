"""Matches as the JSON in which they are kept. A change of FORMAT has them all recalculated."""

import json
from collections.abc import Iterable
from datetime import date
from typing import Any

from disputes.evidence.matching import (
    Cause,
    ChargesMatch,
    ChargesVerdict,
    Citation,
    DayMatch,
    DealMatch,
    Unlisted,
    Verdict,
)
from disputes.evidence.reading.stored import line_from_json, line_to_json
from settlement.rules.money import Exact

FORMAT = 3

_DAY_FIGURES = ("quantity", "price", "shown_quantity", "shown_price")


def match_to_text(match: DealMatch) -> str:
    charges = match.charges and {
        "verdict": match.charges.verdict,
        "claimed": str(match.charges.claimed),
        "shown": str(match.charges.shown),
        "detail": match.charges.detail,
        "citations": _citations_to_json(match.charges.citations),
    }
    days = [
        {
            "gas_day": day.gas_day.isoformat(),
            **{
                name: None if getattr(day, name) is None else str(getattr(day, name)) for name in _DAY_FIGURES
            },
            "citations": _citations_to_json(day.citations),
        }
        for day in match.days
    ]
    return json.dumps(
        {
            "reference": match.reference,
            "verdict": match.verdict,
            "detail": match.detail,
            "causes": match.causes,
            "at_stake": str(match.at_stake),
            "citations": _citations_to_json(match.citations),
            "days": days,
            "charges": charges,
        }
    )


def match_from_text(text: str) -> DealMatch:
    stored = json.loads(text)
    charges = stored["charges"] and ChargesMatch(
        ChargesVerdict(stored["charges"]["verdict"]),
        Exact(stored["charges"]["claimed"]),
        Exact(stored["charges"]["shown"]),
        stored["charges"]["detail"],
        _citations(stored["charges"]),
    )
    return DealMatch(
        reference=stored["reference"],
        verdict=Verdict(stored["verdict"]),
        detail=stored["detail"],
        causes=tuple(map(Cause, stored["causes"])),
        at_stake=Exact(stored["at_stake"]),
        citations=_citations(stored),
        days=tuple(map(_day, stored["days"])),
        charges=charges,
    )


def unlisted_to_text(purchases: Iterable[Unlisted]) -> str:
    return json.dumps(
        [
            {
                "first_day": each.first_day.isoformat(),
                "last_day": each.last_day.isoformat(),
                "daily_quantity": str(each.daily_quantity),
                "price": str(each.price),
                "citations": _citations_to_json(each.citations),
            }
            for each in purchases
        ]
    )


def unlisted_from_text(text: str) -> list[Unlisted]:
    return [
        Unlisted(
            date.fromisoformat(each["first_day"]),
            date.fromisoformat(each["last_day"]),
            Exact(each["daily_quantity"]),
            Exact(each["price"]),
            _citations(each),
        )
        for each in json.loads(text)
    ]


def _day(stored: dict[str, Any]) -> DayMatch:
    figures: dict[str, Any] = {name: stored[name] and Exact(stored[name]) for name in _DAY_FIGURES}
    return DayMatch(date.fromisoformat(stored["gas_day"]), **figures, citations=_citations(stored))


def _citations_to_json(citations: Iterable[Citation]) -> list[dict[str, Any]]:
    return [{"evidence": each.document, "line": line_to_json(each.line)} for each in citations]


def _citations(stored: dict[str, Any]) -> tuple[Citation, ...]:
    return tuple(Citation(each["evidence"], line_from_json(each["line"])) for each in stored["citations"])

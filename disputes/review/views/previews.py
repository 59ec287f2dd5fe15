"""A change that is shown in dollars before it is saved."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms

from disputes.claims.estimates import total
from disputes.claims.signed_format import sha256
from disputes.review import slips
from disputes.review.effects import Effect
from settlement.rules.money import Cents
from web import wording
from web.cautions import heeded
from web.forms import ReasonForm, refusals_on


class ChangeForm(ReasonForm):
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.order_fields([name for name in self.fields if name != "reason"])  # so it comes last


@dataclass(frozen=True)
class Preview:
    effects: Sequence[Effect]
    has_moved: bool = False  # it was to be saved, but is not what was last shown
    is_saved: bool = False

    @property
    def net(self) -> Cents | None:
        return total([each.cents for each in self.effects])

    @property
    def sent_back(self) -> list[date]:
        return [each.dispute.day for each in self.effects if each.sends_back]

    @property
    def reaches_any(self) -> bool:
        return any(not each.spared for each in self.effects)


def preview(
    form: ChangeForm,
    *,
    attempt: Callable[[], Sequence[Effect]],
    save: Callable[[], object],
    warnings: Callable[[], Sequence[str]] = list,
) -> Preview | None:
    """Saves only the very values, with the very effect, that were last shown. None if it cannot be tried."""
    shown = None
    if form.is_valid():
        with refusals_on(form):
            effects = attempt()
            seen = _fingerprint(form, effects)
            wants_saving = "save" in form.data
            shown = Preview(effects, has_moved=wants_saving and form.cleaned_data["seen"] != seen)
            form.data = form.data.copy()  # type: ignore[attr-defined]
            form.data["seen"] = seen
            if (
                heeded(form, [*warnings(), *slips.of_effects(effects)])
                and wants_saving
                and not shown.has_moved
            ):
                save()
                return Preview(effects, is_saved=True)
    return shown


def effect_in_words(net: Cents | None) -> str:
    if not net:
        return "No dollar moves." if net == 0 else "Its effect cannot be calculated."
    return f"The payment {'rises' if net > 0 else 'falls'} by {wording.size(net)}."


def _fingerprint(form: ChangeForm, effects: Sequence[Effect]) -> str:
    values = [value for name, value in form.cleaned_data.items() if name not in ("reason", "seen")]
    outcomes = [
        (e.dispute.pk, e.resource, e.before.cents, e.after.cents, e.sends_back, e.spared) for e in effects
    ]
    return sha256(repr((values, outcomes)))

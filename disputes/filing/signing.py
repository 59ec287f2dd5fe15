"""What one signature would cover."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple
from urllib.parse import urlencode

from django.db.models import Q
from django.urls import reverse

from accounts.models import Qse
from disputes.claims.drafts import Draft, drafts_of
from disputes.claims.estimates import Estimate, estimate_lines
from disputes.claims.signed_format import joint_digest, sha256
from disputes.claims.terms import LARGEST_CENTS
from disputes.filing import attestation
from disputes.filing.revision_changes import Change, changes, is_same_claim
from disputes.lifecycle.locks import changes_so_far
from disputes.models import Claim, Dispute, Draw, Line
from disputes.workflow import AMENDABLE, DECIDED, TO_BE_FILED, Stage
from settlement.rules.grouping import grouped
from settlement.rules.money import Cents
from web import wording


class SigningEffect(StrEnum):
    """What a signature does to a dispute. Each is worded to follow "Signing"."""

    FILES = "files it"
    FILES_REJECTED = "files it again, after its rejection"
    FILES_WITHDRAWN = "files it again, after its withdrawal"
    AMENDS = "amends it"
    REOPENS = "reopens its decision"
    CHANGES_CONTACT = "changes its contact, and reopens nothing"


_FILING: dict[str, SigningEffect] = {
    Stage.DRAFT: SigningEffect.FILES,
    Stage.REJECTED: SigningEffect.FILES_REJECTED,
    Stage.WITHDRAWN: SigningEffect.FILES_WITHDRAWN,
}


class LineToSign(NamedTuple):
    claim: Claim
    cents: Cents | None  # what is claimed
    estimated_cents: Cents | None


@dataclass(frozen=True)
class Entry:
    """One dispute in a filing."""

    draft: Draft
    estimates: Sequence[Estimate]  # in the order of the draft's claims

    @cached_property
    def effect(self) -> SigningEffect:
        dispute = self.draft.dispute
        if dispute.stage in _FILING:
            return _FILING[dispute.stage]
        if dispute.filed and not self.draft.is_signed and is_same_claim(dispute.filed, self.draft):
            return SigningEffect.CHANGES_CONTACT
        return SigningEffect.REOPENS if dispute.stage in DECIDED else SigningEffect.AMENDS

    @cached_property
    def changes(self) -> list[Change]:
        """From the revision that ERCOT has."""
        filed = self.draft.dispute.filed
        return changes(filed, self.draft) if filed else []

    @cached_property
    def amounts(self) -> list[Cents | None]:
        """A new contact leaves the amounts as they were filed, whatever market data has done since."""
        if self.effect == SigningEffect.CHANGES_CONTACT and (filed := self.draft.dispute.filed):
            claimed = dict(filed.lines.values_list("resource", "claimed_cents"))
            return [claimed[claim.resource_id] for claim in self.draft.claims]
        pairs = zip(self.draft.claims, self.estimates, strict=True)
        return [each.cents if claim.stated_cents is None else claim.stated_cents for claim, each in pairs]

    @property
    def lines(self) -> list[LineToSign]:
        return list(map(LineToSign, self.draft.claims, self.amounts, (each.cents for each in self.estimates)))

    @property
    def cents(self) -> Cents | None:
        return None if self.problems else sum(filter(None, self.amounts))

    @property
    def problems(self) -> list[str]:
        """Why it cannot be signed yet."""
        day = wording.day(self.draft.dispute.day)
        if not self.estimates:
            return [f"The dispute for {day} has no Resource."]
        problems = []
        for each, cents in zip(self.estimates, self.amounts, strict=True):
            code = each.inputs.claim.resource
            if not each.case.resource(code, self.draft.dispute.day):
                problems.append(f"{code} is not one of your Resources on {day}. Remove its line.")
            elif cents is None:
                advice = "Supply what is missing, or state your own figure."
                problems.append(f"{code} has no estimate for {day}: {each.faults[0].message}. {advice}")
            elif cents > LARGEST_CENTS:
                problems.append(
                    f"The estimate for {code} on {day} is too large to be right. Check its prices."
                )
        return problems


@dataclass(frozen=True)
class Filing:
    entries: Sequence[Entry]
    statement: str
    state: object  # of all that it was prepared from, read beforehand

    def is_current(self, qse: Qse, dispute_ids: Collection[int]) -> bool:
        """Whether preparing these disputes now would give the same filing."""
        own_ids = {entry.draft.dispute.pk for entry in self.entries}
        return own_ids == set(dispute_ids) and self.state == _state_of(qse)

    @property
    def signed_hash(self) -> str:
        """What the signature binds to: the QSE's own figures and files, and no market data."""
        return joint_digest(entry.draft.digest for entry in self.entries)

    @property
    def digest(self) -> str:
        """Of all that the officer is shown, since market data can move the amounts and the statement."""
        shown = [(entry.amounts, entry.effect.name, entry.draft.dispute.filed_id) for entry in self.entries]
        return sha256(f"{self.signed_hash}{self.statement}{shown}")

    @property
    def problems(self) -> list[str]:
        return [problem for entry in self.entries for problem in entry.problems]

    @property
    def cents(self) -> Cents | None:
        return None if self.problems else sum(entry.cents or 0 for entry in self.entries)


def filing_of(qse: Qse, dispute_ids: Collection[int] | None, known: Filing | None = None) -> Filing:
    """With no ids, all that waits for a signature. `known` lends its estimates if no draft has changed."""
    state = _state_of(qse)
    if dispute_ids is None:
        chosen = [draft for draft in unsigned_drafts(qse) if is_waiting(draft)]
    else:
        unsigned = unsigned_drafts(qse, Q(pk__in=dispute_ids) | Q(stage__in=AMENDABLE))
        chosen = with_changed_deals([each for each in unsigned if each.dispute.pk in dispute_ids], unsigned)
    if known and [each.draft.digest for each in known.entries] == [draft.digest for draft in chosen]:
        estimates = [estimate for entry in known.entries for estimate in entry.estimates]
    else:
        estimates = estimate_lines([line for draft in chosen for line in draft.inputs], private_to=qse)
    in_turn = iter(estimates)
    entries = [Entry(draft, [next(in_turn) for _ in draft.claims]) for draft in chosen]
    return Filing(entries, attestation.statement(qse, estimates), state)


def _state_of(qse: Qse) -> object:
    """A signature saves its disputes whole, so every field of theirs counts."""
    return changes_so_far(qse), list(qse.disputes.order_by("pk").values_list())


def sign_url(qse: Qse, disputes: Iterable[Dispute]) -> str:
    return f"{reverse('filing:sign', args=[qse.pk])}?{urlencode([('dispute', each.pk) for each in disputes])}"


def unsigned_drafts(qse: Qse, *among: Q) -> list[Draft]:
    """Those that are not filed, or have changed since they were. By day."""
    disputes = qse.disputes.filter(
        *among, kind=Dispute.Kind.OPERATING_LOSS, stage__in=TO_BE_FILED | AMENDABLE
    )
    disputes = disputes.exclude(stage=Stage.DRAFT, claims=None)  # all of its lines are left out
    drafts = drafts_of(qse, list(disputes.select_related("filed", "offered").order_by("operating_day")))
    return [
        draft
        for draft in drafts
        if draft.dispute.stage in TO_BE_FILED or not draft.is_signed or _is_sealed_at_other_amounts(draft)
    ]


def _is_sealed_at_other_amounts(draft: Draft) -> bool:
    """On a single-QSE site, a price or a cost that is fixed after signing must reach the package."""
    dispute = draft.dispute
    if dispute.stage != Stage.SEALED:
        return False
    sealed = dict(Line.objects.filter(revision=dispute.filed_id).values_list("resource", "claimed_cents"))
    today = Entry(draft, estimate_lines(draft.inputs, private_to=dispute.qse))
    return sealed != {line.claim.resource_id: line.cents for line in today.lines}


def is_waiting(draft: Draft) -> bool:
    """One that was withdrawn, or was rejected and is unchanged, is filed again only when it is asked for.

    It is for one of `unsigned_drafts`.
    """
    return draft.dispute.stage != Stage.WITHDRAWN and (
        draft.dispute.stage == Stage.SEALED or not draft.is_signed
    )


def with_changed_deals(chosen: Sequence[Draft], unsigned: Sequence[Draft]) -> list[Draft]:
    """A changed deal is signed for every filed dispute that draws on it, or for none."""
    signed = {each.dispute.offered_id or each.dispute.filed_id: each.dispute.pk for each in unsigned}
    drawn = Draw.objects.filter(revision__in=list(filter(None, signed)))
    before = grouped(drawn.values_list("revision", "version__deal", "version"), itemgetter(0))
    was = {signed[revision]: {row[1:] for row in rows} for revision, rows in before.items()}
    deals_of, changes = {}, {}
    for draft in unsigned:
        key, now = draft.dispute.pk, {(version.deal_id, version.pk) for version in draft.versions}
        deals_of[key] = {deal for deal, _ in now | was.get(key, set())}
        if draft.dispute.stage in AMENDABLE:
            changes[key] = {deal for deal, _ in now ^ was.get(key, set())}
    taken, joining = set[int](), {draft.dispute.pk for draft in chosen}
    while joining:
        taken |= joining
        deals = set().union(*(deals_of[key] for key in joining))
        joining = {key for key, changed in changes.items() if changed & deals} - taken
    return [draft for draft in unsigned if draft.dispute.pk in taken]

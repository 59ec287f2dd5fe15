"""What the filing pages show, as the facts that a confirmation carries with it."""

from disputes.claims.drafts import Draft
from disputes.claims.signed_format import sha256
from disputes.claims.terms import ClaimTerms, claim_terms
from disputes.deals.descriptions import describe_price
from disputes.deals.labels import label
from disputes.deals.queries import terms_of
from disputes.filing.signing import Filing
from disputes.models import DealVersion, Dispute
from settlement.rules.money import decimal_text
from settlement.rules.rows import Spread
from web import wording

CONTACT_AND_REASONS = ("contact_name", "contact_email", "contact_phone", "reasons")


def facts_of_filing(filing: Filing) -> dict[str, str]:
    """The weightiest first, since only so many changes are listed."""
    effects, contents, amounts = {}, dict[str, str](), {}
    for entry in filing.entries:
        day = wording.day(entry.draft.dispute.day)
        effects[f"What signing does to the dispute for {day}"] = f"“{entry.effect}”"
        contents |= facts_of_draft(entry.draft)
        for claim, cents, _ in entry.lines:
            amounts[f"Claimed for {claim.resource_id} on {day}"] = wording.money(cents)
    total = {"Claimed in all": wording.money(filing.cents)}
    return effects | total | contents | amounts | {"_digest": filing.digest}


def facts_of_draft(draft: Draft) -> dict[str, str]:
    dispute, day = draft.dispute, wording.day(draft.dispute.day)
    contact = (dispute.contact_name, dispute.contact_email, dispute.contact_phone)
    facts = {f"_{day}": draft.digest, f"Contact for {day}": ", ".join(filter(None, contact))}
    facts[f"Reasons for {day}"] = f"“{dispute.reasons}”"
    for version in draft.versions:
        facts |= facts_of_deal(version)
    files = {f"File {link.evidence.document.name}": "attached" for link in draft.links}
    return facts | facts_of_lines(draft) | files


def facts_of_lines(draft: Draft) -> dict[str, str]:
    facts = {
        f"Lines of {wording.day(draft.dispute.day)}": ", ".join(each.resource_id for each in draft.claims)
    }
    for claim in draft.claims:
        facts |= facts_of_line(claim_terms(claim, draft.dispute.day))
    return facts


def facts_of_dispute(dispute: Dispute) -> dict[str, str]:
    """What withdrawing it gives up."""
    facts = {"Status": dispute.status.label, "_revisions": f"{dispute.filed_id} {dispute.offered_id}"}
    if dispute.filed:
        facts["Claimed"] = wording.money(dispute.filed.claimed_cents)
    if dispute.verdict:
        facts["Granted"] = wording.money(dispute.verdict.granted_cents)
    return facts | ({"Invoiced": "Yes"} if dispute.invoiced_id else {})


def facts_of_deal(version: DealVersion) -> dict[str, str]:
    price = describe_price(version) if version.index else f"${wording.price(version.price)}"
    terms = f"{wording.number(version.quantity)} {version.unit} at {price}"
    if by_output := [each.resource for each in terms_of(version).shares if each.spread == Spread.OUTPUT]:
        terms += f", by output for {', '.join(by_output)}"
    state = "canceled" if version.cancelled else terms
    return {f"Deal {version.deal.reference}": f"{state} (version {version.number})"}


def facts_of_line(claim: ClaimTerms) -> dict[str, str]:
    """Only those that it has."""
    line = f"{claim.resource} on {wording.day(claim.operating_day)}"
    rates = {"afc": claim.afc, "om_rate": claim.om_rate}
    facts = {
        f"{label(name)} of {line}": f"${wording.price(rate)}"
        for name, rate in rates.items()
        if rate is not None
    }
    if claim.heat_rate is not None:
        facts[f"Heat rate of {line}"] = f"{decimal_text(claim.heat_rate)} MMBtu/MWh"
    if claim.stated_cents is not None:
        facts[f"Own figure for {line}"] = wording.money(claim.stated_cents)
    if claim.note:
        facts[f"Note on {line}"] = f"“{claim.note}”"
    if claim.charging:
        facts[f"Charging records of {line}"] = f"{len(claim.charging):,} in all"
        facts[f"_records of {line}"] = sha256(repr(claim.charging))
    return facts

"""How each form is reached and what is entered on it, where a guess would not do."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

from django.urls import reverse

from disputes.checks import stored
from disputes.claims.operations import drafting
from disputes.deals.operations import save_deals
from disputes.deals.queries import terms_of
from disputes.deals.terms import DealTerms, ShareTerms
from disputes.evidence.operations import add_evidence
from disputes.models import AdrNotice, Deal, Dispute
from invoicing.models import Invoice
from makewhole.demo.rehearsal.steps import morning_of
from market.models import Period, Registration
from settlement.rules.intervals import gas_day
from settlement.rules.money import Exact
from tests.accounts.support import code
from tests.disputes.bills.invoices import invoice_xml
from tests.disputes.checks.checking import billed, read_files
from tests.security.world import DRAFTED, IN_REVIEW, INVOICED, TODAY
from tests.support.market import PASSWORD, signed_in

BY_KIND = {"number": "1", "date": str(TODAY), "email": "new@new.example", "password": PASSWORD}
USUAL_FILE = ("paper.txt", b"A statement")
NEW_PASSWORD = "another long password"
LATER = "2021-12-01"


@dataclass
class Way:
    at: str | Callable = ""  # the route whose page has the form, if not its own; or its address in a world
    after: tuple = ()  # other forms that are sent first, or functions of the world
    enter: dict | Callable = field(default_factory=dict)  # or a function of the world and the page
    button: str = ""
    who: str = ""


def app_code(_, page):
    return {"code": code(re.search(r'id="key">([^<]*)', page.body.decode())[1].replace(" ", ""))}


def page(route, *keys, query=None):
    return lambda world: reverse(route, args=[world.objects.get(key, key) for key in keys], query=query)


def amended_late(world):
    dispute, analyst = Dispute.objects.get(pk=world.objects["dispute_id"]), world.people["analyst"]
    with morning_of(date.fromisoformat(LATER)):
        contact = {"contact_name": "Desk", "contact_email": analyst.email, "contact_phone": "1"}
        drafting.describe_dispute(dispute.pk, **contact, reasons="Other reasons", by=analyst)
        world.rehearsal.file(world.qse, [dispute])


def invoiced(world):
    """The draft's deal gets an invoice that shows it, and the purchase that was left out gets a deal."""
    analyst, deal = world.people["analyst"], Deal.objects.get(pk=world.objects["unfiled_deal"])
    invoice = billed(terms_of(deal.current))
    with morning_of(TODAY):
        add_evidence(world.qse, [invoice], deals=[deal], by=analyst)
        read_files()
        share = ShareTerms("HIDDEN_UNIT", Exact(777))
        left_out = DealTerms("LEFT-OUT", gas_day(IN_REVIEW), Exact(777), Exact("1.25"), (share,))
        save_deals(world.qse, [left_out], by=analyst)


def notice_is_due(_):
    AdrNotice.objects.update(issue_on=TODAY)


def unpaid(world):
    return Invoice.objects.get(pk=world.rivals_own["invoice_id"]).reference


def receipts(world):
    return "a.csv", f"invoice,amount,received_on,reference\n{unpaid(world)},1.00,{TODAY},Wire 2".encode()


def case_file(name):
    return lambda world: (name, world.files[name].encode())


DEAL = {"deal": "NEW-1", "gas_day": str(DRAFTED), "quantity": "100", "price": "5", "supplier": "A supplier"}
CURVE = {"resource": "HIDDEN_UNIT", "io_a": "500", "io_b": "5", "low_mw": "50", "high_mw": "140"}
OWN_INVOICE = {"name": "QHIDDEN", "account": "A-1", "InvoiceDate": f"{TODAY:%m/%d/%Y}"}
PERIOD = {"kind": "ECAP", "start": "2026-02-05 14:00", "end": "2026-02-06 14:00"}
RESOURCE = {"resource": "NEW_UNIT", "qse": "QHIDDEN", "settlement_point": "PEAKER_RN", "category": "coal"}

# They change nothing, but are listed in routes.py with those beside them that do.
NO_FORM_POSTS_TO = {"checks:questions", "payments:instructions", "payments:template", "studies:study"}

WAYS = {
    "account_login": Way(who="stranger", enter=lambda world, _: {"login": world.people["analyst"].email}),
    "account_change_password": Way(enter={"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}),
    "account_reset_password": Way(enter=lambda world, _: {"email": world.people["analyst"].email}),
    "people:account": Way(enter={"title": "Another title"}),
    "people:end_other_sessions": Way(after=(lambda world: signed_in(world.people["administrator"]),)),
    "people:two_step": Way(enter=app_code),
    "people:two_step analyst": Way(who="analyst", enter=app_code),
    "people:two_step_off": Way(after=("people:two_step",)),
    "people:recovery_codes": Way(after=("people:two_step",)),
    "people:reset_two_step": Way(after=("people:two_step analyst",)),
    "people:restore": Way(after=("people:remove",)),
    "people:invite": Way(enter={"roles": "auditor"}),
    "people:roles": Way(enter={"roles": "qse_finance"}),
    "people:qse_person": Way(enter={"roles": "qse_finance"}),
    "people:staff_roles": Way(
        at=lambda world: reverse("people:staff_roles", args=[world.people["reviewer"].pk]),
        enter={"roles": "auditor"},
    ),
    "deals:new_deal": Way(enter={**DEAL, "share_HIDDEN_UNIT": "100", "sold_from": []}),
    "deals:change_deal": Way(enter={"price": "6", "sold_from": []}),
    "desk:new_plant": Way(enter={"name": "New plant", "percent_HIDDEN_UNIT": "100"}),
    "desk:change_plant": Way(enter={"percent_HIDDEN_UNIT": "100"}),
    "filing:discard_changes": Way(after=("deals:change_deal",)),
    "bills:enter": Way(enter={"paid_in_all": "1"}),
    "claims:costs": Way(enter={"afc_all": "100"}),
    "claims:charging": Way(
        at=page("claims:charging", "qse", DRAFTED, "battery"), enter={"efficiency_pct": "85"}
    ),
    "review:verify_matches": Way(after=(invoiced, "filing:sign")),
    "review:start_days": Way(after=("filing:sign",)),
    "review:units": Way(enter={"rate": "9"}),
    "review:decide_days": Way(after=("review:cancel_request",), enter={"denied": []}),
    "review:proposed_days": Way(after=("review:limit", "review:resolve"), enter={"reason": "Look again."}),
    "checks:grant": Way(after=(invoiced, "filing:sign", lambda _: stored.refresh())),
    "review:admit_revision": Way(after=(amended_late,)),
    "review:decline_revision": Way(after=(amended_late,)),
    "review:undo_reopening": Way(after=("review:reopen",), at=page("review:undo_reopening", "closed")),
    "review:limit": Way(enter={"limit": "1"}),
    "review:disagree": Way(after=("review:limit", "review:resolve")),
    "periods:correct_period rules": Way(
        at=lambda _: reverse("periods:correct_period", args=[Period.objects.all()[1].pk]),
        enter={"rules": "nprr1216"},
    ),
    "registers:remove": Way(
        after=("registers:add",),
        at=lambda _: reverse("registers:remove", args=["resources", Registration.objects.latest("pk").pk]),
    ),
    "runs:again": Way(after=("market_uploads:confirm",), at=page("runs:run", "new_run")),
    "payments:receipt": Way(enter=lambda world, _: {"invoice": unpaid(world)}),
    "claims:line": Way(at=page("claims:line", "qse", DRAFTED, "code"), enter={"om_rate": "4"}),
    "claims:remove_line": Way(at=page("filing:dispute", "qse", "draft")),
    "review:resolve": Way(after=("review:cancel_request", "review:decide_lines")),
    "review:extensions": Way(enter={"until": LATER, "first_day": str(IN_REVIEW), "last_day": str(IN_REVIEW)}),
    "review:extend_request": Way(enter={"until": LATER}),
    "review:extend_response": Way(after=("review:resolve",), enter={"until": LATER}),
    "review:om_rate": Way(after=("periods:correct_period rules",), enter={"rate": "2"}),
    "review:override": Way(enter={"value": "400"}),
    "responses:accept_exceptions": Way(after=("review:resolve",)),
    "responses:reject_exceptions": Way(after=("review:resolve",)),
    "review:uphold": Way(after=("responses:reject_exceptions",)),
    "review:uphold_days": Way(after=("responses:reject_exceptions",)),
    "responses:start_adr": Way(after=("review:uphold",)),
    "review:record_adr": Way(after=("review:uphold",)),
    "review:end_adr": Way(after=("review:record_adr",)),
    "review:propose_notice": Way(after=("review:end_adr",)),
    "review:issue_notice": Way(after=("review:propose_notice", notice_is_due)),
    "periods:declare": Way(enter=PERIOD),
    "periods:correct_period": Way(enter={"end": "2021-09-30 14:00"}),
    "registers:add": Way(enter=RESOURCE),
    "registers:correct": Way(enter={"owner": "Another owner"}),
    "registers:correct costs": Way(enter={"rom": "4"}),
    "costs:proxy": Way(after=("registers:add",), enter={"resource": "NEW_UNIT", "pahr": "9"}),
    "costs:submit": Way(after=("costs:withdraw",), enter=CURVE),
    "runs:start": Way(after=("runs:set_aside",), enter={"days": str(INVOICED)}),
    "runs:approve": Way(at=page("runs:run", "new_run")),
    "runs:issue": Way(after=("runs:approve",)),
    "invoices:dispute": Way(enter={"amount": "2"}),
    "payments:codes": Way(enter={"CASH": "1001"}),
    "payments:bank": Way(enter={"routing_number": "111000038", "account_number": "123456789"}),
}
FILES = {
    ("bills:bills", "file"): lambda _: ("a.xml", invoice_xml(("OPLPAMT", "-1"), **OWN_INVOICE)),
    ("claims:charging", "records_file"): lambda _: ("a.csv", b"mwh,price\n100,2000"),
    ("desk:plants", "file"): lambda _: ("a.csv", b"plant,resource\nAnother,HIDDEN_UNIT"),
    ("desk:gas_prices", "file"): lambda _: ("a.csv", b"index,gas_day,price\nAnother,2021-09-14,5"),
    ("claims:own_data", "prices"): case_file("prices.csv"),
    ("claims:own_data", "generation"): case_file("generation.csv"),
    ("payments:upload", "file"): receipts,
    ("people:invite_officers", "file"): lambda _: ("a.csv", b"qse,name,email\nQSHORT1,Officer,o@q.example"),
}

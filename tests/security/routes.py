"""Who may do what, on every route. It is written from the table of roles, and not from the views.

    "runs:approve": Route(see={"approver"}, change={"approver"}, run_id="new_run")

`see` is who may reach it; everyone else must be turned away. `change` is who may alter data by posting to it.
Each argument takes the world's object of that name, or the object or text that a keyword names. A route that
is listed twice has a word after its name, to say how the two differ.
"""

from tests.security.world import CLAIMANTS, HOSTILE, OWN_QSE, SEE_FILED_WORK, SEE_RUNS, STAFF

WALKED_BY_THE_API_TEST = ("api:v1:", "api:nowhere")

NOBODY = set()
OFFICER, REVIEWER, SETTLEMENTS, FINANCE, ADMINISTRATOR = (
    {who} for who in ("officer", "reviewer", "settlements", "finance", "administrator")
)
ANY_ROLE = OWN_QSE | STAFF
SIGNED_IN = ANY_ROLE | {"rival", "no_role"}
EVERYONE = SIGNED_IN | {"stranger"}
BOTH_SIDES = CLAIMANTS | SEE_FILED_WORK
BILLED = {"controller", "officer"}
SEE_INVOICES = OWN_QSE | SEE_RUNS
OVERSEERS = {"administrator", "auditor"}
LOADERS = SETTLEMENTS | REVIEWER | ADMINISTRATOR
# A PDF is rendered when it is first wanted, and then kept.
PDF = ["documents_document"]


class Route:
    def __init__(self, see, change=NOBODY, *, keeps=(), query=None, **objects):
        """`keeps` is the tables in which a reader may leave something that is only calculated."""
        self.see, self.change, self.keeps, self.query, self.objects = see, change, keeps, query, objects


def form(who, **objects):
    """For those who may both see it and post it."""
    return Route(who, who, **objects)


def each(namespace, names, route):
    return {f"{namespace}:{name}": route for name in names.split()}


# fmt: off
ROUTES = {
    "home": Route(SIGNED_IN),
    "account_login": form(EVERYONE),
    "account_logout": Route(EVERYONE),
    "account_change_password": form(SIGNED_IN),
    "account_reset_password": form(EVERYONE),
    "account_reset_password_done": Route(EVERYONE),
    "account_reset_password_from_key": Route(EVERYONE, key="wrong"),
    "account_sign_on": Route(NOBODY),
    "openid_connect_callback": Route(NOBODY),
    "people:link_sign_on": Route(SIGNED_IN),
    "people:unlink_sign_on": Route(SIGNED_IN),
    "ops:metrics": Route(NOBODY),
    "mfa_authenticate": Route(EVERYONE),

    **each("people", "account end_other_sessions two_step two_step_off recovery_codes", form(SIGNED_IN)),
    "people:accept": Route(EVERYONE, {"stranger"}),
    **each("people", "list person trail", Route(OVERSEERS)),
    **each("people", "invite send_again withdraw staff_roles roles", form(ADMINISTRATOR)),
    "people:invite_officers": form(ADMINISTRATOR),
    "people:officers_template": Route(ADMINISTRATOR),
    **each("people", "remove restore reset_two_step reset_password", form(ADMINISTRATOR)),
    "people:qse_list": Route(OFFICER),
    **each("people", "qse_invite qse_send_again qse_withdraw qse_person", form(OFFICER)),
    "people:qse_trail": Route(CLAIMANTS),

    **each("ops", "health ready setup", Route(EVERYONE)),
    # An operator's site has none of these. tests/makewhole/single_qse tries them on their own kind.
    **each("single_qse", "first_account units market_data period ercot_number", Route(NOBODY)),
    "ops:jobs": Route(ADMINISTRATOR | SETTLEMENTS | FINANCE),
    "ops:retry": form(ADMINISTRATOR | SETTLEMENTS | FINANCE),
    "ops:dismiss": form(ADMINISTRATOR | SETTLEMENTS | FINANCE),
    "jobs:progress": Route(ANY_ROLE),
    **each("demo", "roles tour outbox", Route(NOBODY)),
    "demo:file": Route(NOBODY, name="deals"),

    **each("api", "reference schema", Route(EVERYONE)),
    "api:tokens": Route(ANY_ROLE),
    "api:new_token": form(ANY_ROLE - ADMINISTRATOR),
    "api:revoke": form(CLAIMANTS | ADMINISTRATOR),

    **each("filing", "start dispute receipt", Route(CLAIMANTS)),
    "uploads:template": Route(CLAIMANTS),
    **each("deals", "deals deal", Route(CLAIMANTS)),
    "filing:disputes": Route(OWN_QSE),
    **each("uploads", "upload dry_run answers", form(CLAIMANTS)),
    **each("uploads", "columns rows", Route(CLAIMANTS)),
    **each("claims", "costs own_data", form(CLAIMANTS)),
    **each("deals", "new_deal change_deal cancel_deal", form(CLAIMANTS)),
    **each("desk", "plants new_plant gas_prices", form(CLAIMANTS)),
    **each("desk", "change_plant remove_plant", form(CLAIMANTS, query={"name": HOSTILE})),
    "desk:remove_index": form(CLAIMANTS, query={"name": "LICENSED INDEX"}),
    **each("evidence", "evidence file", form(CLAIMANTS)),
    **each("claims", "estimate spreads line remove_line", form(CLAIMANTS)),
    **each("tracing", "overview summary", Route(CLAIMANTS)),
    "tracing:purchase": form(CLAIMANTS),
    "packages:package": form(CLAIMANTS),
    **each("packages", "download workbook", Route(CLAIMANTS)),
    **each("bills", "bills enter take_back", form(CLAIMANTS)),
    "tracing:tie": form(CLAIMANTS),
    "tracing:deal": form(CLAIMANTS, deal_id="differing_deal"),
    "tracing:pages": Route(BOTH_SIDES),
    "tracing:pages unfiled": Route(CLAIMANTS, evidence_id="untied_evidence"),
    "tracing:picture": Route(BOTH_SIDES, keeps=[*PDF, "disputes_filepage"]),
    "checks:questions": form(CLAIMANTS),
    **each("filing", "ask details", form(CLAIMANTS)),
    "filing:dispute closed": Route(CLAIMANTS, dispute_id="closed"),
    "filing:dispute draft": Route(CLAIMANTS, dispute_id="draft"),
    "filing:discard": form(CLAIMANTS, dispute_id="draft"),
    "filing:discard_changes": form(CLAIMANTS),
    "filing:revision": Route(CLAIMANTS, revision_number=1),
    "filing:receipt_pdf": Route(CLAIMANTS, keeps=PDF),
    "claims:charging": form(CLAIMANTS, code="battery"),
    "filing:sign": Route(CLAIMANTS, OFFICER),
    "filing:withdraw": form(OFFICER),
    "invoices:owners": form(CLAIMANTS),
    **each("invoices", "owner_lines owner_fuel", Route(CLAIMANTS, query={"owner": HOSTILE})),

    **each("disputes", "dispute evidence_file letter", Route(BOTH_SIDES)),
    "disputes:dispute draft": Route(CLAIMANTS, dispute_id="draft"),
    "disputes:dispute of_invoice": Route(OWN_QSE | SEE_FILED_WORK, dispute_id="invoice_dispute"),
    "disputes:evidence_file unfiled": Route(CLAIMANTS, evidence_id="unfiled_evidence"),
    "disputes:letter_pdf": Route(BOTH_SIDES, keeps=PDF),

    **each("responses", "answer message", form(CLAIMANTS)),
    **each("responses", "accept_exceptions reject_exceptions start_adr", form(OFFICER)),
    "responses:adr_pdf": Route(BOTH_SIDES, dispute_id="closed", keeps=PDF),
    "responses:invoice_dispute": Route(OWN_QSE, dispute_id="invoice_dispute"),
    "responses:withdraw": form(BILLED, dispute_id="invoice_dispute"),

    **each("review", "queue list deals deal dispute line proposal prices", Route(SEE_FILED_WORK)),
    "review:workspace": Route(SEE_FILED_WORK, REVIEWER),
    "review:units": Route(SEE_FILED_WORK, REVIEWER, query={"unit": "HIDDEN_UNIT"}),
    "review:proposed_days": Route(SEE_FILED_WORK, REVIEWER),
    **each("review", "verify_matches start_days ask_days uphold_days decide_days", form(REVIEWER)),
    "review:workspace draft": Route(NOBODY, dispute_id="draft"),
    "review:workspace of_invoice": Route(NOBODY, dispute_id="invoice_dispute"),
    "review:dispute closed": Route(SEE_FILED_WORK, dispute_id="closed"),
    "review:dispute of_invoice": Route(SEE_FILED_WORK, dispute_id="invoice_dispute"),
    "review:dispute draft": Route(NOBODY, dispute_id="draft"),
    "review:deal unfiled": Route(NOBODY, version_id="unfiled_version"),
    "review:extensions": form(REVIEWER),
    "review:limit": form(ADMINISTRATOR | SETTLEMENTS),
    **each("review", "assign rule override om_rate remove_override start_review", form(REVIEWER)),
    **each("review", "decide_lines resolve uphold record_adr end_adr", form(REVIEWER)),
    **each("review", "admit_revision decline_revision disagree request", form(REVIEWER)),
    **each("review", "extend_response reject extend_request cancel_request message note", form(REVIEWER)),
    **each("review", "propose_notice issue_notice", form(REVIEWER)),
    "review:undo_reopening": form(REVIEWER),
    "review:reopen": form(REVIEWER, dispute_id="closed"),

    "checks:checks": Route(SEE_FILED_WORK, keeps=PDF),
    **each("records", "ercots_record reports report", Route(SEE_FILED_WORK, keeps=PDF)),
    "records:dispute_report": Route(ANY_ROLE - ADMINISTRATOR),
    **each("records", "own_disputes_csv own_disputes_xml", Route(OWN_QSE)),
    "records:amounts": Route(BOTH_SIDES, dispute_id="closed"),
    "records:amounts draft": Route(NOBODY, dispute_id="draft"),
    "records:calculation": Route(BOTH_SIDES, dispute_id="closed", which="paid"),
    "records:record": Route(BOTH_SIDES, keeps=PDF),
    "records:record closed": Route(BOTH_SIDES, keeps=PDF, dispute_id="closed"),
    "records:record draft": Route(NOBODY, dispute_id="draft"),
    "checks:grant": form(REVIEWER),
    "checks:granted": Route(REVIEWER, job_id="bulk_grant"),

    "series:coverage": Route(SEE_FILED_WORK),
    "market_uploads:uploads": Route(STAFF),
    **each("series", "cell rows", Route(SEE_FILED_WORK, table="generation", query={"of": "HIDDEN_UNIT"})),
    "series:remove_rows": form(SETTLEMENTS, table="generation", query={"of": "HIDDEN_UNIT"}),
    "market_uploads:import": form(LOADERS),
    "market_uploads:blank_file": Route(LOADERS, table="holidays"),
    "market_uploads:upload": Route(SEE_FILED_WORK, upload_id="market_upload"),
    "market_uploads:upload_file": Route(SEE_FILED_WORK, upload_id="market_upload", file_id="market_file"),
    **each("market_uploads", "confirm discard columns", form(SETTLEMENTS, upload_id="market_upload")),
    "records:answers": Route(LOADERS | FINANCE, SETTLEMENTS),
    **each("periods", "periods period", Route(ANY_ROLE)),
    **each("periods", "declare correct_period", form(SETTLEMENTS)),
    "registers:qses": Route(STAFF),
    **each("registers", "register register_file", Route(STAFF, name="resources")),
    "registers:register costs": Route(SEE_FILED_WORK, name="costs"),
    "registers:register_file costs": Route(SEE_FILED_WORK, name="costs"),
    "registers:entry": Route(STAFF, name="resources", record_id="registration"),
    **each("registers", "add correct remove", form(SETTLEMENTS, name="resources", record_id="registration")),
    "registers:correct costs": form(REVIEWER, name="costs", record_id="approved_costs"),
    "registers:add holidays": form(ADMINISTRATOR | SETTLEMENTS, name="holidays"),
    "registers:add parameters": form(ADMINISTRATOR, name="parameters"),
    **each("caps", "watch year", Route(ANY_ROLE)),

    "costs:list": Route(SEE_FILED_WORK),
    "costs:proxy": form(REVIEWER | SETTLEMENTS),
    "costs:record": Route(BOTH_SIDES),
    "costs:file": Route(BOTH_SIDES, file_id="cost_file"),
    "costs:decide": form(REVIEWER),
    "costs:own": Route(CLAIMANTS),
    **each("costs", "submit withdraw", form(CLAIMANTS)),

    "studies:list": form(ANY_ROLE),
    "studies:sample": form(ANY_ROLE, code="ercot-example-1"),
    **each("studies", "study remove comparison", form({"analyst"})),
    "studies:file": Route({"analyst"}, file_id="study_file"),
    "studies:line": Route({"analyst"}, line_id="study_line"),

    **each("runs", "list run progress qses preview zip", Route(SEE_RUNS)),
    "runs:run new": Route(SEE_RUNS, run_id="new_run"),
    "runs:case": Route(SEE_RUNS),
    "runs:comparison": form(SEE_RUNS),  # a post only starts a what-if
    "runs:start": form(SETTLEMENTS),
    "runs:again": form(SETTLEMENTS, run_id="new_run"),
    "runs:approve": form({"approver"}, run_id="new_run"),
    "runs:set_aside": form({"settlements", "approver", "finance"}, run_id="new_run"),
    "runs:issue": form(FINANCE, run_id="new_run"),

    **each("invoices", "list invoice pdf xml intervals", Route(SEE_INVOICES)),
    "invoices:dispute": form(BILLED),
    **each("explain", "invoice workbook day interval resource", Route(SEE_INVOICES)),
    "explain:resource_before": Route(SEE_INVOICES, invoice_id="correction"),
    **each("notices", "list notice pdf", Route(EVERYONE)),

    **each("payments", "overview overdue entries issue journal banks batches", Route(SEE_RUNS)),
    **each("payments", "entry payouts batch", Route(SEE_RUNS, FINANCE)),
    **each("payments", "instructions receipt upload template codes", form(FINANCE)),
    "payments:bank": Route(BILLED | SEE_RUNS, BILLED | FINANCE),
}
# fmt: on

from django.urls import reverse

from accounts.models import Qse
from accounts.roles import Role
from invoicing.models import Invoice, Run
from jobs.worker import drain
from tests.invoicing.support import as_shown
from tests.support.market import signed_in
from tests.support.pdfs import text_of
from tests.support.visitor import words


def test_a_run_goes_from_start_to_each_qses_own_pdf(slides, granted, claimant):
    staff, approver, finance = (
        signed_in(slides.cast(role)) for role in (Role.SETTLEMENTS, Role.APPROVER, Role.FINANCE)
    )
    controller = signed_in(slides.cast(Role.QSE_FINANCE, claimant))
    assert "Settle the granted claims" in words(staff.get("/"))
    assert "Not invoiced yet" in words(staff.get(reverse("runs:start")))
    page = staff.post(reverse("runs:start"), {"days": slides.days}).url
    run = Run.objects.get()
    assert "0 of 1 day settled" in words(staff.get(page))
    assert "Computing" in words(staff.get(reverse("runs:list")))

    drain()
    assert staff.get(reverse("runs:progress", args=[run.pk]))["HX-Refresh"] == "true"
    assert f"Approve run {run.pk}" in words(approver.get("/"))
    assert "Operating losses paid $182,215.00" in words(approver.get(page))
    assert "($182,215.00)" in words(approver.get(reverse("runs:qses", args=[run.pk])))
    assert "1 to 2 of 2" in words(approver.get(reverse("runs:qses", args=[run.pk]), {"words": "qshort"}))
    preview = reverse("runs:preview", args=[run.pk, claimant.pk])
    assert "ERCOT pays QGEN $182,215.00" in words(approver.get(preview))
    approver.post(reverse("runs:approve", args=[run.pk]))

    assert f"Issue run {run.pk}" in words(finance.get("/"))
    issue = reverse("runs:issue", args=[run.pk])
    finance.post(issue, as_shown(finance.get(issue)))
    assert "0 of 4 invoices ready" in words(finance.get(page))
    drain()
    assert "Its invoices are out" in words(finance.get(page))

    own = Invoice.objects.get(qse=claimant)
    assert finance.get(preview).url == own.get_absolute_url()
    assert f"Check invoice {own.reference}" in words(controller.get("/"))
    assert "1 to 1 of 1" in words(controller.get(reverse("invoices:list")))
    assert "ERCOT pays you $182,215.00" in words(controller.get(own.get_absolute_url()))
    pdf = controller.get(reverse("invoices:pdf", args=[own.pk])).getvalue()
    assert "ERCOT pays you $182,215.00" in text_of(pdf)
    other = Invoice.objects.filter(qse__in=Qse.objects.exclude(pk=claimant.pk)).first()
    for route in ("invoice", "pdf", "xml", "intervals"):
        assert controller.get(reverse(f"invoices:{route}", args=[own.pk])).status_code == 200
        assert controller.get(reverse(f"invoices:{route}", args=[other.pk])).status_code == 404
    for route in ("run", "case", "zip", "qses"):
        assert finance.get(reverse(f"runs:{route}", args=[run.pk])).status_code == 200
        assert controller.get(reverse(f"runs:{route}", args=[run.pk])).status_code == 403
    assert "$182,215.00 payable to QSEs" in words(controller.get(own.issue.notice.get_absolute_url()))
    assert own.issue.notice.number in words(controller.get(reverse("notices:list")))

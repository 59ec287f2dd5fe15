from django.http import HttpResponse

from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.deals.labels import column_label
from disputes.uploads.operations.answers import forget_mappings
from disputes.uploads.queries import column_mappings
from disputes.uploads.reading import BOOK
from disputes.uploads.sheets import HOLDS, SHEETS
from disputes.uploads.tables import BESIDE_A_BOOK
from documents.answers.columns import UNREAD
from documents.answers.views import answers_page
from settlement.tables.catalog.desk import GAS_PRICES
from web.forms import posted_ids
from web.pages import Request, qse_page

TITLES = {
    BOOK: "Books of deals",
    SHEETS: "Sheets",
    GAS_PRICES.name: "Index prices",
    **{name: table.description for name, table in BESIDE_A_BOOK.items()},
    "prices": "Your own real-time prices",
    "generation": "Your own meter data",
}


@qse_page(*CLAIMANTS)
def answers(request: Request, qse: Qse) -> HttpResponse:
    if checked := posted_ids(request, "forget_mapping"):
        forget_mappings(qse, checked, by=request.user)
    mappings = [
        (
            each,
            HOLDS[each.table or UNREAD],
            [(own, ours and column_label(ours)) for own, ours in each.columns.items()],
        )
        for each in column_mappings(request.user).filter(qse=qse)
    ]
    return answers_page(request, qse, TITLES, "disputes/uploads/remembered.html", mappings=mappings)

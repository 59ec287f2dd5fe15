"""The page of ERCOT's remembered answers, which are about the tables of several apps."""

from django.http import HttpResponse

from accounts.roles import Role
from documents.answers.views import answers_page
from invoicing.payments.receipts import RECEIPTS
from invoicing.payments.statements.portal import STATEMENT
from makewhole.people.officer_rows import OFFICERS
from market.uploads.catalog import LOADERS
from web.pages import Request, page

# Whoever may load a table keeps the answers about it.
TABLES = [
    *((each.name, each.title, each.editors) for each in LOADERS.values()),
    (RECEIPTS.name, "Receipts", (Role.FINANCE,)),
    (STATEMENT.name, "Bank statements", (Role.FINANCE,)),
    (OFFICERS.name, "Officers", (Role.ADMINISTRATOR,)),
]


@page(*dict.fromkeys(role for _, _, roles in TABLES for role in roles))
def answers(request: Request) -> HttpResponse:
    titles = {name: title for name, title, roles in TABLES if request.user.has_role(*roles)}
    return answers_page(request, None, titles, "documents/answers/remembered.html")

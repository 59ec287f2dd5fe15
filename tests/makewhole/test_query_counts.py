import re
from functools import partial

from django.db import connection, transaction
from django.db.models import Count
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.models import Qse
from accounts.roles import QSE_ROLES, Role
from disputes.checks import stored
from makewhole.demo.invented.case import Size, invent_case
from tests.support.crawl import crawl
from tests.support.market import file_all, in_time_for, loaded, signed_in

FEW, MANY = Size(qses=2, resources=5, claiming=5, days=2), Size(qses=3, resources=21, claiming=21, days=4)
ROLES = (Role.QSE_OFFICER, Role.REVIEWER, Role.SETTLEMENTS, Role.FINANCE, Role.ADMINISTRATOR)
DOWNLOAD = re.compile(r"pdf|zip|xlsx|csv|xml")
# One object may have a part that another lacks, such as an override. A query for each row would add more.
LEEWAY = 1
# These calculate each signed day by itself, and show a month at most. Their queries may grow with days alone.
FOR_EACH_DAY = {"packages:package": 8, "bills:bills": 11}


def visit(client, counts, path):
    if DOWNLOAD.search(path):
        return None
    with CaptureQueriesContext(connection) as queries:
        answer = client.get(path, follow=True)
    assert answer.status_code == 200, path
    counts[path] = len(queries)
    return answer.text if answer["Content-Type"].startswith("text/html") else None


def queries_by_page(size):
    rehearsal, found, counts, seen = loaded(invent_case(size, seed=1)), {}, {}, set()
    with in_time_for(rehearsal.days[-1]):
        rehearsal.add_bank_details()
        for dispute in file_all(rehearsal):
            if dispute.day != rehearsal.days[-1]:
                rehearsal.grant(dispute)
        rehearsal.issue(rehearsal.run(rehearsal.days[:-1]))
        stored.refresh()
        largest = Qse.objects.annotate(lines=Count("disputes__claims")).latest("lines")
        for role in ROLES:
            client = signed_in(rehearsal.cast(role, largest if role in QSE_ROLES else None))
            for route, path in crawl(partial(visit, client, counts), skip=seen - {"home"}):
                found[role.value, route] = counts[path]
                seen.add(route)
        # The grid leads first to a decided day, whose page depends on whether it has closed.
        waiting = reverse("review:dispute", args=[largest.disputes.latest("operating_day").pk])
        visit(signed_in(rehearsal.cast(Role.REVIEWER)), counts, waiting)
        found[Role.REVIEWER.value, "review:dispute"] = counts[waiting]
    return found


def test_no_page_makes_more_queries_for_a_larger_event(db):
    with transaction.atomic():
        few = queries_by_page(FEW)
        transaction.set_rollback(True)
    many = queries_by_page(MANY)

    both = few.keys() & many.keys()
    assert len(both) > 80
    allowed = {
        page: few[page] + LEEWAY + FOR_EACH_DAY.get(page[1], 0) * (MANY.days - FEW.days) for page in both
    }
    assert {page: (few[page], many[page]) for page in both if many[page] > allowed[page]} == {}

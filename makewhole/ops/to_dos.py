"""What the home page asks of those who look after background jobs."""

from collections.abc import Iterator

from django.template.defaultfilters import pluralize
from django.urls import reverse

from accounts.models import User
from accounts.roles import Role
from jobs import mail, queries
from web.pages import ToDo


def stopped_jobs(user: User) -> Iterator[ToDo]:
    stopped = queries.needing_attention(user)
    if user.has_role(Role.KEEPER) and not mail.can_be_sent():  # as is usual on one analyst's laptop
        stopped = stopped.exclude(queries.IS_MAIL)
    if count := stopped.count():
        yield ToDo(
            f"{count:,} background job{pluralize(count, ' has,s have')} stopped",
            "See why. Fix the cause and retry, or dismiss what is not needed.",
            f"{reverse('ops:jobs')}?state=failed",
            "See the jobs",
        )

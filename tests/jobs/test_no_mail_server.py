"""No page says that someone was told, on a site that can send no e-mail."""

import pytest
from django.urls import reverse

from accounts.roles import Role
from tests.support.market import signed_in


@pytest.mark.parametrize(
    ("server", "words"), [("", "no e-mail was sent"), ("smtp://127.0.0.1", "has been told")]
)
def test_a_reviewer_learns_whether_the_qse_was_told(slides, filed, settings, server, words):
    settings.SAMPLE, settings.EMAIL_URL = False, server
    page = signed_in(slides.cast(Role.REVIEWER)).post(
        reverse("review:start_review", args=[filed.pk]), follow=True
    )
    assert words in page.text

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.http import HttpRequest

from jobs import mail


class Adapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """Through the outbox, so that a mail server's outage neither slows the page nor loses the mail."""
        site = {"current_site": {"name": "Makewhole", "domain": settings.SITE_URL}}
        message = self.render_mail(template_prefix, email, {"email": email, **site, **context})
        mail.write(email, message.subject, message.body)

from django.db import models

from accounts.models.people import User


class SignOnLink(models.Model):
    """Who a person is at the provider of single sign-on. A subject means nothing without its issuer."""

    user = models.OneToOneField(User, models.PROTECT, related_name="sign_on_link")
    issuer = models.TextField()
    subject = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["issuer", "subject"], name="one_account_per_subject")]

    def __str__(self) -> str:
        return f"{self.subject} at {self.issuer}"

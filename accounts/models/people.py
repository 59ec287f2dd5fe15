from functools import cached_property

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.hashers import check_password
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils.crypto import salted_hmac

from accounts.models.site import is_single_qse
from accounts.roles import CLAIMANTS, GRANTED_ROLES, QSE_ROLES, Role


def granted_as(roles: tuple[Role, ...]) -> tuple[Role, ...]:
    """The grants that give any of these roles."""
    return (*roles, *CLAIMANTS) if Role.KEEPER in roles and is_single_qse() else roles


class Qse(models.Model):
    """A Qualified Scheduling Entity: the company that claims, is paid and is charged."""

    code = models.CharField(max_length=64, unique=True)
    name = models.TextField(blank=True)
    duns = models.TextField("DUNS number", blank=True)
    address = models.TextField(blank=True)

    class Meta:
        ordering = ["code"]
        verbose_name = "QSE"

    def __str__(self) -> str:
        return self.name or self.code


class User(AbstractBaseUser):
    email = models.EmailField("e-mail address", unique=True)
    name = models.CharField(max_length=200)
    title = models.CharField("job title", max_length=200, blank=True)
    phone = models.CharField(max_length=40, blank=True)
    is_active = models.BooleanField(default=True)
    added_by = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    sessions_ended = models.PositiveIntegerField(default=0, help_text="Adding one signs them out everywhere.")
    rehashed = models.JSONField(
        default=dict,
        editable=False,
        help_text="The session hash from before the password was rehashed, by the one from after.",
    )

    token_used = ""  # on a request to the API, for the audit trail

    objects = BaseUserManager["User"]()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        ordering = ["name"]
        constraints = [models.CheckConstraint(condition=Q(email=Lower("email")), name="email_in_lower_case")]

    def __str__(self) -> str:
        return self.name

    def check_password(self, raw_password: str) -> bool:
        return check_password(raw_password, self.password, self._rehash)

    def _rehash(self, raw_password: str) -> None:
        """Replaces a hash of an older kind. It signs nobody out, and undoes no change made meanwhile."""
        unchanged = User.objects.filter(
            pk=self.pk, password=self.password, sessions_ended=self.sessions_ended
        )
        anew = User(sessions_ended=self.sessions_ended)
        anew.set_password(raw_password)
        rehashed = {anew.get_session_auth_hash(): self.get_session_auth_hash()}
        if unchanged.update(password=anew.password, rehashed=rehashed):
            self.password, self.rehashed = anew.password, rehashed

    def get_session_auth_hash(self) -> str:
        value = f"{self.password}:{self.sessions_ended}"
        digest = salted_hmac("accounts.session", value, algorithm="sha256").hexdigest()
        return str(self.rehashed.get(digest, digest))

    @cached_property
    def grants(self) -> list["RoleGrant"]:
        """Read once for each request, so a role that is taken away is gone on the next."""
        return list(self.role_grants.select_related("qse")) if self.is_active else []

    def reread(self) -> None:
        self.refresh_from_db()
        vars(self).pop("grants", None)

    def has_role(self, *roles: Role, qse: Qse | None = None) -> bool:
        roles = granted_as(roles)
        return any(
            grant.role in roles and (qse is None or grant.qse_id in (None, qse.pk)) for grant in self.grants
        )

    def qses(self, *roles: Role) -> list[Qse]:
        """Those for which this person holds one of the roles, or any role if none is named."""
        held = {grant.qse for grant in self.grants if grant.qse and (not roles or grant.role in roles)}
        return sorted(held, key=lambda qse: qse.code)


class RoleGrant(models.Model):
    user = models.ForeignKey(User, models.PROTECT, related_name="role_grants")
    role = models.CharField(max_length=20, choices=[(role.value, role.label) for role in GRANTED_ROLES])
    qse = models.ForeignKey(Qse, models.PROTECT, null=True, blank=True, related_name="role_grants")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["user", "role", "qse"], name="one_qse_grant"),
            models.UniqueConstraint(fields=["user", "role"], condition=Q(qse=None), name="one_staff_grant"),
            models.CheckConstraint(
                condition=Q(role__in=QSE_ROLES, qse__isnull=False) | (~Q(role__in=QSE_ROLES) & Q(qse=None)),
                name="only_a_qse_role_names_a_qse",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_role_display()} for {self.qse}" if self.qse else self.get_role_display()

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet
from django.utils.crypto import constant_time_compare

from accounts.models import AuditEntry, Invitation, Qse, RoleGrant, User
from accounts.models.people import granted_as
from accounts.roles import CLAIMANTS, NEED_A_SECOND_FACTOR, STAFF_ROLES, Role

ABOUT_PEOPLE = ("accounts.user", "accounts.invitation")
# What an administrator looks after. None of it holds a claim or an amount.
ADMINISTERED = (
    *ABOUT_PEOPLE,
    "accounts.qse",
    "api.token",
    "jobs.job",
    "settlement.holiday",
    "settlement.parameter",
    "settlement.statementdate",
)


def qses(by: User) -> QuerySet[Qse]:
    if by.has_role(*STAFF_ROLES):
        return Qse.objects.all()
    return Qse.objects.filter(pk__in=[qse.pk for qse in by.qses()])


def people_with(*roles: Role, qse: Qse | None = None) -> QuerySet[User]:
    """Whom to tell of something."""
    return User.objects.filter(is_active=True, role_grants__role__in=roles, role_grants__qse=qse).distinct()


def holders_of(*roles: Role) -> QuerySet[User]:
    """For whichever QSE, or for ERCOT."""
    return User.objects.filter(is_active=True, role_grants__role__in=granted_as(roles)).distinct()


def people(by: User, qse: Qse | None = None) -> QuerySet[User]:
    """Everyone, or one QSE's people. Each has `shown_grants`, which leave out their roles for other QSEs."""
    grants, visible = RoleGrant.objects.select_related("qse"), User.objects.all()
    if qse:
        grants = grants.filter(qse=qse)
        visible = visible.filter(pk__in=grants.values("user"))
    allowed = by.has_role(Role.ADMINISTRATOR, Role.AUDITOR, *([Role.QSE_OFFICER] if qse else []), qse=qse)
    return (
        (visible if allowed else visible.none())
        .annotate(two_step=Exists(_apps().filter(user=OuterRef("pk"))))
        .prefetch_related(Prefetch("role_grants", grants, to_attr="shown_grants"))
    )


def with_grant(some: QuerySet[User], **grant: object) -> QuerySet[User]:
    """Those who have one grant with this role, this QSE, or both."""
    return some.filter(pk__in=RoleGrant.objects.filter(**grant).values("user"))


def invitations(by: User, qse: Qse | None = None, *, closed_too: bool = False) -> QuerySet[Invitation]:
    """Those still waiting for an answer, expired or not."""
    waiting = Invitation.objects.filter(Q() if closed_too else Q(is_open=True)).select_related(
        "qse", "sent_by"
    )
    if not by.has_role(Role.ADMINISTRATOR):
        waiting = waiting.filter(qse__in=by.qses(Role.QSE_OFFICER))
    return waiting.filter(qse=qse) if qse else waiting


def invitation_with(key: str) -> Invitation | None:
    """The one that this link still opens."""
    number = key.partition(".")[0]
    if not (number.isascii() and number.isdecimal() and len(number) < 18):
        return None
    invitation = Invitation.objects.filter(pk=number, is_open=True).first()
    is_good = invitation and constant_time_compare(invitation.key, key) and not invitation.has_expired
    return invitation if is_good else None


def invitation_to(email: str) -> Invitation | None:
    """The newest that is still open, for someone who has shown that this address is theirs."""
    newest = Invitation.objects.filter(email=email, is_open=True).first()
    return newest if newest and not newest.has_expired and not has_account(newest) else None


def has_account(invited: Invitation) -> bool:
    return User.objects.filter(email=invited.email).exists()


def has_second_factor(person: User) -> bool:
    return bool(_apps().filter(user=person).exists())


def needs_second_factor(person: User) -> bool:
    return settings.REQUIRE_SECOND_FACTOR and person.has_role(*NEED_A_SECOND_FACTOR)


def recovery_codes_left(person: User) -> int | None:
    """None while two-step sign-in is off."""
    codes = Authenticator.objects.filter(user=person, type=Authenticator.Type.RECOVERY_CODES).first()
    return len(codes.wrap().get_unused_codes()) if codes else None


def audit_trail(by: User) -> QuerySet[AuditEntry]:
    """Auditors see all but unfiled work. A QSE sees what its own people did, and who changed its people."""
    entries = AuditEntry.objects.select_related("actor", "qse")
    if by.has_role(Role.AUDITOR):
        return entries.filter(private=False)
    if by.has_role(Role.ADMINISTRATOR):
        return entries.filter(private=False, subject_type__in=ADMINISTERED)
    return entries.filter(Q(by_qse=True) | Q(subject_type__in=ABOUT_PEOPLE), qse__in=by.qses(*CLAIMANTS))


def own_history(by: User) -> QuerySet[AuditEntry]:
    """What has happened to a person's own account."""
    about = AuditEntry.objects.filter(subject_type=User._meta.label_lower, subject_id=by.pk)
    return about.select_related("actor")


def _apps() -> QuerySet[Authenticator]:
    return Authenticator.objects.filter(type=Authenticator.Type.TOTP)

from django.urls import path

from accounts.roles import CLAIMANTS, Role
from makewhole.people.views import audit_trail, invitations, officers, own_account, people, sign_on
from web.pages import page, qse_page

# Most of these views serve ERCOT and a QSE alike, so the route says who may reach each.
administrator = page(Role.ADMINISTRATOR)
or_auditor = page(Role.ADMINISTRATOR, Role.AUDITOR)
officer = qse_page(Role.QSE_OFFICER)

PERSON, INVITATION, OWN = "people/<int:person_id>", "invitations/<int:invitation_id>", "qses/<int:qse>"

app_name = "people"
urlpatterns = [
    path("account/", own_account.account, name="account"),
    path("account/end-other-sessions/", own_account.end_other_sessions, name="end_other_sessions"),
    path("account/two-step/", own_account.two_step, name="two_step"),
    path("account/two-step/off/", own_account.two_step_off, name="two_step_off"),
    path("account/recovery-codes/", own_account.recovery_codes, name="recovery_codes"),
    path("account/sso/link/", sign_on.link, name="link_sign_on"),
    path("account/sso/unlink/", sign_on.unlink, name="unlink_sign_on"),
    path("account/invitation/<str:key>/", invitations.accept, name="accept"),
    path("people/", or_auditor(people.people_list), name="list"),
    path("people/invite/", administrator(invitations.invite), name="invite"),
    path("people/invite/officers/", administrator(officers.invite_officers), name="invite_officers"),
    path("people/invite/officers/template.csv", administrator(officers.template), name="officers_template"),
    path(f"people/{INVITATION}/again/", administrator(invitations.send_again), name="send_again"),
    path(f"people/{INVITATION}/withdraw/", administrator(invitations.withdraw), name="withdraw"),
    path(f"{PERSON}/", or_auditor(people.person), name="person"),
    path(f"{PERSON}/roles/", administrator(people.change_roles), name="staff_roles"),
    path(f"{PERSON}/roles/<int:qse_id>/", administrator(people.change_roles), name="roles"),
    path(f"{PERSON}/remove/", administrator(people.remove), name="remove"),
    path(f"{PERSON}/restore/", administrator(people.restore), name="restore"),
    path(f"{PERSON}/reset-two-step/", administrator(people.reset_two_step), name="reset_two_step"),
    path(f"{PERSON}/reset-password/", administrator(people.reset_password), name="reset_password"),
    path("audit/", or_auditor(audit_trail.trail), name="trail"),
    path(f"{OWN}/people/", officer(people.people_list), name="qse_list"),
    path(f"{OWN}/people/invite/", officer(invitations.invite), name="qse_invite"),
    path(f"{OWN}/people/{INVITATION}/again/", officer(invitations.send_again), name="qse_send_again"),
    path(f"{OWN}/people/{INVITATION}/withdraw/", officer(invitations.withdraw), name="qse_withdraw"),
    path(f"{OWN}/{PERSON}/", officer(people.qse_person), name="qse_person"),
    path(f"{OWN}/audit/", qse_page(*CLAIMANTS)(audit_trail.trail), name="qse_trail"),
]

"""Changes to people: their accounts, roles, invitations and second factors."""

from accounts.operations.people import add_person, create_first_administrator
from accounts.operations.roles import grant_role

__all__ = ["add_person", "create_first_administrator", "grant_role"]

"""Every change to an account. Seats are the council's."""

from governance.accounts.services.credentials import (
    add_second_factor,
    remove_second_factor,
    reset_obstacle,
    send_password_link,
    set_password,
    set_password_by_link,
    unlock,
)
from governance.accounts.services.people import add_person, set_active, set_roles, set_time_zone

__all__ = [
    "add_person",
    "add_second_factor",
    "remove_second_factor",
    "reset_obstacle",
    "send_password_link",
    "set_active",
    "set_password",
    "set_password_by_link",
    "set_roles",
    "set_time_zone",
    "unlock",
]

"""Text that Django and allauth show in the console, and for which they have no Vietnamese, or a wrong one.

Nothing imports this. `make messages` finds the strings here, and the console's catalogue comes before theirs.
"""

from django.utils.translation import gettext_lazy, ngettext_lazy, npgettext_lazy

DURATIONS = (
    ngettext_lazy("%(num)d year", "%(num)d years"),
    ngettext_lazy("%(num)d month", "%(num)d months"),
    ngettext_lazy("%(num)d week", "%(num)d weeks"),
    ngettext_lazy("%(num)d day", "%(num)d days"),
    ngettext_lazy("%(num)d hour", "%(num)d hours"),
    ngettext_lazy("%(num)d minute", "%(num)d minutes"),
    gettext_lazy("%(delta)s ago"),
    npgettext_lazy("naturaltime-past", "%(num)d year", "%(num)d years"),
    npgettext_lazy("naturaltime-past", "%(num)d month", "%(num)d months"),
    npgettext_lazy("naturaltime-past", "%(num)d week", "%(num)d weeks"),
    npgettext_lazy("naturaltime-past", "%(num)d day", "%(num)d days"),
    npgettext_lazy("naturaltime-past", "%(num)d hour", "%(num)d hours"),
    npgettext_lazy("naturaltime-past", "%(num)d minute", "%(num)d minutes"),
)

FORMS = (
    gettext_lazy("Enter a whole number."),
    gettext_lazy("Enter a valid UUID."),
    gettext_lazy("Enter a valid JSON."),
    gettext_lazy("Null characters are not allowed."),
    gettext_lazy("Ensure this value is a multiple of step size %(limit_value)s."),
    gettext_lazy("Constraint “%(name)s” is violated."),
    gettext_lazy("“%(pk)s” is not a valid value."),
    gettext_lazy("“%(value)s” is not a valid UUID."),
    gettext_lazy("“%(value)s” value must be an integer."),
    gettext_lazy("“%(value)s” value must be a decimal number."),
    gettext_lazy(
        "%(datetime)s couldn’t be interpreted in time zone %(current_timezone)s; "
        "it may be ambiguous or it may not exist."
    ),
)

SIGN_IN = (
    ngettext_lazy(
        "This password is too short. It must contain at least %d character.",
        "This password is too short. It must contain at least %d characters.",
    ),
    gettext_lazy("Authenticator code"),
    gettext_lazy("Incorrect code."),
    gettext_lazy("Too many failed login attempts. Try again later."),
)

from django.contrib.admin import apps as admin_apps


class ConsoleAdminConfig(admin_apps.AdminConfig):
    """Makes `django.contrib.admin.site` the console's site."""

    default = False  # It configures django.contrib.admin, not this package.
    default_site = "governance.ui.site.ConsoleSite"

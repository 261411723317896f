from django.contrib.admin.apps import AdminConfig


class ConsoleAdminConfig(AdminConfig):
    """Makes `django.contrib.admin.site` the console's site."""

    default_site = "governance.ui.site.ConsoleSite"

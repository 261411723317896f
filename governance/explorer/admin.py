from governance.explorer.entity import views as entity_views  # noqa: F401

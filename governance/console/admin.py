from governance.console.search import views as search_views  # noqa: F401

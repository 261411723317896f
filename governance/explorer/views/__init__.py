from governance.explorer.views import browse, preview, sources

__all__ = ["browse", "preview", "sources"]

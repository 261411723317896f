from governance.topics.views import browse, decide, detail, edit, propose

__all__ = ["browse", "decide", "detail", "edit", "propose"]

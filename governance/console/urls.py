from governance.console import overview
from governance.console.search import views as search
from governance.ui.pages import page

urlpatterns = [
    page("", overview.overview, "index"),
    page("search/", search.search, "search"),
]

from governance.console.views import overview, search
from governance.ui.pages import page

urlpatterns = [
    page("", overview.overview, "index"),
    page("search/", search.search, "search"),
]

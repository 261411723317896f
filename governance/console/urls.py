from governance.console.views import overview, picker, search
from governance.ui.pages import page

urlpatterns = [
    page("", overview.overview, "index"),
    page("search/", search.search, "search"),
    page("pick/<slug:kind>/", picker.suggestions, "picker"),
]

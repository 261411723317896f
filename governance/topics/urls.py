from governance.core.roles import Capability
from governance.topics.views import browse, decide, detail, edit, files, lists, propose, start
from governance.ui.pages import page

urlpatterns = [
    page("axis/start/", start.StartPage.view, "axis_start", get=Capability.ADMINISTER, post=Capability.ADMINISTER),
    page("topics/", browse.topic_tree, "topics"),
    page("topics/queue/", browse.topic_queue, "topic_queue"),
    page("topics/suggestions/", browse.suggestions, "topic_suggestions"),
    page(
        "topics/vote/<slug:action>/<path:code>/",
        decide.vote,
        "topic_vote",
        get=Capability.DECIDE,
        post=Capability.DECIDE,
    ),
    page("topics/sort/<path:code>/", decide.sort, "topic_sort", get=None, post=Capability.DECIDE),
    page(
        "topics/change/<slug:action>/<path:code>/",
        edit.change,
        "topic_change",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
    page("topics/list/<slug:digest>/<slug:key>/", lists.whole_list, "topic_list"),
    page("topics/export/", files.export, "topic_export"),
    page("topics/code/<path:code>/", detail.topic, "topic"),
    page("topics/propose/", propose.propose, "topic_propose", get=Capability.PROPOSE, post=Capability.PROPOSE),
    page("topics/import/", files.ImportPage.view, "topic_import", get=Capability.PROPOSE, post=Capability.PROPOSE),
]

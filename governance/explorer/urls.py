from governance.core.roles import Capability
from governance.explorer.views import browse, entities, preview, sources
from governance.ui.pages import page

urlpatterns = [
    page("explore/", browse.index, "explore"),
    page("explore/<path:path>", browse.at, "explore_at"),
    page("axis/preview/", preview.preview, "axis_preview", get=None, post=Capability.ADMINISTER),
    page("explorer/sources/", sources.listing, "explorer_sources", post=Capability.ADMINISTER),
    page(
        "explorer/sources/<int:pk>/withdraw/",
        sources.withdraw,
        "explorer_source_withdraw",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
    page("explorer/settings/", sources.settings, "explorer_settings", post=Capability.ADMINISTER),
    page("entities/<entity_code:code>/", entities.entity, "entity", post=Capability.PROPOSE),
    page("documents/<entity_code:code>/", entities.document, "document"),
]

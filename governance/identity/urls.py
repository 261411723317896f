from governance.core.roles import Capability
from governance.identity.views import aliases, enrichment, resolving
from governance.ui.pages import page

urlpatterns = [
    page(
        "addresses/aliases/add/",
        aliases.add,
        "identity_alias_add",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
    page(
        "addresses/aliases/<uuid:id>/end/",
        aliases.end,
        "identity_alias_end",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
    page("addresses/enrichment/", enrichment.enrichment, "enrichment", post=Capability.ADMINISTER),
    page("addresses/resolve/", resolving.resolve, "resolve"),
]

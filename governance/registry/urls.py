from governance.core.roles import Capability
from governance.registry.views import axes, lifecycle, rules
from governance.ui.pages import page

urlpatterns = [
    page("axis/add/", axes.add, "registry_axis_add", get=Capability.ADMINISTER, post=Capability.ADMINISTER),
    page(
        "axis/edit/<path:code>/", axes.edit, "registry_axis_edit", get=Capability.ADMINISTER, post=Capability.ADMINISTER
    ),
    page("axis/step/<slug:step>/<path:code>/", lifecycle.take_step, "registry_axis_step", post=Capability.ADMINISTER),
    page(
        "coverage-rule/add/",
        rules.add,
        "registry_coveragerule_add",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
    page(
        "coverage-rule/edit/<path:code>/",
        rules.edit,
        "registry_coveragerule_edit",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
]

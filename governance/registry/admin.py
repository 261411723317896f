from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from governance.registry import views  # noqa: F401
from governance.registry.lists import AxisAdmin, RuleAdmin
from governance.registry.models import Axis, CoverageRule
from governance.ui import navigation

admin.site.register(Axis, AxisAdmin)
admin.site.register(CoverageRule, RuleAdmin)
navigation.add(navigation.Section.REGISTRY, 10, _("Axes"), "registry_axis_changelist", also=("axis/", "coverage-rule"))

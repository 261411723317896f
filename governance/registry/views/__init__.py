from governance.registry.views import axes, lifecycle, rules
from governance.registry.views.axes import render_form

__all__ = ["axes", "lifecycle", "render_form", "rules"]

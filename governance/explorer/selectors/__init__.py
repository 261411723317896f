"""Reads of axes, their nodes and entities."""

from governance.explorer.selectors.axes import NodePage, UnknownAxis, axis_nodes, live_axes, live_axis

__all__ = ["NodePage", "UnknownAxis", "axis_nodes", "live_axes", "live_axis"]

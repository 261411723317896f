import json
from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.explorer.selectors.comparison import AxisComparison, Comparison, compare

LINES_SHOWN = 50


class Command(ConsoleCommand):
    help = gettext_lazy("Lists the nodes and values in which a node contract of the host's differs from the console's.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("view", help=_("the host's view, with its schema unless that is public"))
        parser.add_argument("--json", action="store_true", help=_("print every difference as JSON"))

    def handle(self, *args: Any, view: str, **options: Any) -> None:
        found = compare(view)
        if options["json"]:
            axes = [asdict(axis) | {"codes_agree": axis.codes_agree} for axis in found.axes]
            self.write_json(vars(found) | {"codes_agree": found.codes_agree, "axes": axes})
            return
        for axis in found.axes:
            self.stdout.write("\n  ".join(_axis_lines(axis)))
        self.stdout.write("\n".join(_summary(found)))


def _axis_lines(axis: AxisComparison) -> list[str]:
    heading = _("%(axis)s: nodes in both: %(shared)d; only in the host: %(host)d; only in the console: %(console)d") % {
        "axis": axis.axis_code,
        "shared": axis.shared,
        "host": len(axis.only_in_host),
        "console": len(axis.only_in_console),
    }
    lines = [axis.error] if axis.error else []
    lines += [_("%(node)s is only in the host") % {"node": node} for node in axis.only_in_host]
    lines += [_("%(node)s is only in the console") % {"node": node} for node in axis.only_in_console]
    lines += [
        _("%(node_code)s %(column)s: the host has %(host)s, the console %(console)s")
        % (vars(value) | {"host": _written(value.host), "console": _written(value.console)})
        for value in axis.values
    ]
    if more := len(lines[LINES_SHOWN:]):
        lines[LINES_SHOWN:] = [_("… and %(count)d more. --json lists them all.") % {"count": more}]
    return [heading, *lines]


def _written(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _summary(found: Comparison) -> list[str]:
    lists = {
        _("Axes only in the console"): found.further_axes,
        _("Columns only in the host, not compared"): found.columns_only_in_host,
        _("Columns only in the console, not compared"): found.columns_only_in_console,
    }
    verdict = _("The node codes agree.") if found.codes_agree else _("The node codes differ.")
    return [*(f"{title}: {', '.join(items)}" for title, items in lists.items() if items), verdict]

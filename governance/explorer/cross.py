"""Lays the cells of a cross product out as a table."""

from dataclasses import dataclass

from governance.explorer import grouping, layout
from governance.explorer.selectors.contract import Binding, Node
from governance.ui.paging import PAGE_SIZE


@dataclass
class Heading:
    """A node of one of the two axes."""

    axis_code: str
    node_code: str
    label: str
    group_value: str | None = None


@dataclass
class Line:
    heading: Heading
    cells: list[Node | None]
    total: int | None


@dataclass
class Table:
    """While either side has groups, the table shows the first of them."""

    down: grouping.Level[Heading]
    across: grouping.Level[Heading]
    down_choices: list[list[grouping.Group[Heading]]]
    across_choices: list[list[grouping.Group[Heading]]]
    lines: list[Line]
    totals: list[int | None]
    total: int | None


def table(nodes: list[Node], binding: Binding, row_group: str, column_group: str) -> Table:
    sides: tuple[dict[str, Heading], dict[str, Heading]] = ({}, {})
    cells = {}
    for node in nodes:
        row, column = (Heading(**place) for place in node.coordinates or [])
        sides[0].setdefault(row.node_code, row)
        sides[1].setdefault(column.node_code, column)
        cells[row.node_code, column.node_code] = node
    ceiling = binding.grouping_threshold or PAGE_SIZE
    down, down_choices = _side(list(sides[0].values()), ceiling, row_group)
    across, across_choices = _side(list(sides[1].values()), ceiling, column_group)
    grid = [[cells.get((row.node_code, column.node_code)) for column in across.members] for row in down.members]

    def total(part: list[Node | None]) -> int | None:
        return layout.total(binding, filter(None, part))

    return Table(
        down,
        across,
        down_choices,
        across_choices,
        [Line(heading, line, total(line)) for heading, line in zip(down.members, grid, strict=True)],
        [total(list(column)) for column in zip(*grid, strict=True)],
        total([cell for line in grid for cell in line]),
    )


def _side(
    headings: list[Heading], ceiling: int, key: str
) -> tuple[grouping.Level[Heading], list[list[grouping.Group[Heading]]]]:
    """The headings to show, and the groups to choose from on each level above them."""
    level = grouping.narrow(headings, ceiling, key)
    while level.groups:
        level = grouping.narrow(headings, ceiling, level.groups[0].key)
    keys = ["", *(group.key for group in level.trail)][:-1]
    return level, [grouping.narrow(headings, ceiling, above).groups for above in keys]

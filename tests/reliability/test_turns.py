"""Requests are served in the order in which they came, and a slow one holds up nobody for long."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from governance.console.operations.turns import Line
from tests.support.concurrency import wait_until

LONG = 60


def entered(line, hurry_after=LONG, longest=LONG):
    return line.entered(hurry_after=hurry_after, longest=longest)


def visit(line, served, name, **limits):
    with entered(line, **limits):
        served.append(name)


def test_those_who_wait_go_in_by_order_of_arrival():
    line, served = Line(at_once=1, turn=LONG, most=8), []
    with ThreadPoolExecutor(12) as pool, entered(line):
        for number in range(12):
            pool.submit(visit, line, served, number)
            wait_until(lambda: len(line._waiting) > number)  # noqa: B023
        assert served == []
    assert served == list(range(12))


@pytest.mark.parametrize(("turn", "hurry_after"), [(0.01, LONG), (LONG, 0.01)])
def test_a_slow_request_holds_others_back_only_by_its_connection(turn, hurry_after):
    line, served = Line(at_once=1, turn=turn, most=2), []
    with ThreadPoolExecutor(2) as pool, entered(line):
        pool.submit(visit, line, served, "second", hurry_after=hurry_after).result(LONG / 2)
        with entered(line, hurry_after=0):
            pool.submit(visit, line, served, "third", hurry_after=hurry_after)
            wait_until(lambda: line._waiting)
            pool.submit(visit, line, served, "waited longest", longest=0.1).result(LONG / 2)
            assert served == ["second", "waited longest"]
    assert served[2:] == ["third"]

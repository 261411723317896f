"""The benchmark still runs against today's console. Nothing here is about how long anything took."""

import json

from benchmarks import exports, pages, stages, targets, timing, vocabulary
from benchmarks.__main__ import run
from benchmarks.cluster import Database
from benchmarks.data import Size
from benchmarks.web import serving

APPROVED = "SELECT count(*) FROM {}.axis_assignment WHERE zone = 'approved'"


def test_the_console_and_its_baselines_do_the_same_work(servers, tmp_path):
    size = Size(0.002)
    server = Database(servers().socket_dir, "postgres")
    found = {"build": stages.build(server, "benchmark", size, tmp_path, with_copy=True)}
    database = Database(server.socket_dir, "benchmark")
    stages.add_baseline(database)
    (before,) = database.run(APPROVED.format("governance"))

    found["approval"] = stages.approvals(database, Size(0.0005))

    rows = found["approval"]["rows"]
    assert database.run(APPROVED.format("governance")) == [before + rows * stages.APPROVAL_RUNS]
    assert database.run(APPROVED.format("plain")) == [before + rows * (stages.APPROVAL_RUNS + 1)]

    # A probe fails unless its page holds what it is about, and an export unless COPY gives as many rows.
    found["pages"] = pages.against_plain_admin(database, 1)
    found["exports"] = exports.measure(database, runs=1)
    found["ledger"] = stages.ledger_checks(database, size, runs=1)
    stages.grow_trail(database, size)
    with serving(database) as console:
        times = timing.medians({"full": pages.console_probes(console, database)}, 1)
    assert (times["failed"], [ratio for ratio in targets.ratios(found) if "failed" in ratio]) == ({}, [])


def test_a_failed_stage_or_probe_or_unequal_rows_cost_no_other_figure(tmp_path):
    output = tmp_path / "figures.json"

    def broken():
        raise RuntimeError("No such page")

    def trail():
        assert "No such page" in output.read_text()
        full = {"gone": broken, "longer": lambda: timing.Timing(9, 50), "same": lambda: timing.Timing(13, 50)}
        small = {"longer": lambda: timing.Timing(9, 21), "same": lambda: timing.Timing(10, 50)}
        return timing.medians({"full": full, "small": small}, 2)

    run({"ledger": broken, "trail": trail}, {}, output)

    ratios = json.loads(output.read_text())["ratios"]
    assert [(ratio["name"].partition(":")[0], ratio["value"], ratio["met"]) for ratio in ratios] == [
        ("ledger", None, False),
        ("gone", None, False),
        ("longer", None, False),
        ("same", 1.3, False),
    ]
    assert "50 rows against 21" in targets.as_line(ratios[2])


def test_every_page_of_a_new_vocabulary_is_probed(servers, tmp_path):
    found = vocabulary.measure(Database(servers().socket_dir, "postgres"), tmp_path, scale=0.01, samples=1)
    assert found["pages_ms"]["failed"] == {}
    assert len(list(targets.ratios({"vocabulary": found}))) == len(found["pages_ms"]["small"]) > 10

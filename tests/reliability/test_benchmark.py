"""The benchmark still runs against today's console. Nothing here is about how long anything took."""

from benchmarks import pages, stages, targets, vocabulary
from benchmarks.cluster import Database
from benchmarks.data import Size
from benchmarks.web import serving

APPROVED = "SELECT count(*) FROM {}.axis_assignment WHERE zone = 'approved'"


def test_the_console_and_its_baselines_do_the_same_work(servers, tmp_path):
    size = Size(0.002)
    server = Database(servers().socket_dir, "postgres")
    imported = stages.build(server, "benchmark", size, tmp_path, with_copy=True)
    database = Database(server.socket_dir, "benchmark")
    stages.add_baseline(database)
    (before,) = database.run(APPROVED.format("governance"))

    approval = stages.approvals(database, Size(0.0005))

    rows = approval["rows"]
    assert database.run(APPROVED.format("governance")) == [before + rows * stages.APPROVAL_RUNS]
    assert database.run(APPROVED.format("plain")) == [before + rows * stages.APPROVAL_RUNS * 2]

    ledger = stages.ledger_checks(database, size)
    stages.grow_trail(database, size)
    with serving(database) as console, serving(database, plain=True) as plain:
        # Each probe raises unless its page holds the rows that it is about.
        sites = {"full": pages.console_probes(console, database), "plain": pages.plain_probes(plain, database)}
        times = pages.medians(sites, 1)
    found = {"import": imported, "approval_seconds": approval, "pages_ms": times | {"hundredth": times["full"]}}
    found["ledger_seconds"] = ledger
    held_to_a_target = {ratio["name"].partition(":")[0] for ratio in targets.ratios(found)}
    assert held_to_a_target == {"import", "approval", "daily ledger check", *times["full"]}


def test_every_page_of_a_new_vocabulary_is_probed(servers, tmp_path):
    found = vocabulary.measure(Database(servers().socket_dir, "postgres"), tmp_path, scale=0.01, samples=1)
    assert len(list(targets.ratios({"vocabulary": found}))) == len(found["pages_ms"]["small"]) > 10

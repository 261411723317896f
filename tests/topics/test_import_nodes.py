import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from governance.council.models import Motion
from governance.host.models import Node
from governance.topics.models import ProposedTopic
from tests.support.marks import both_hosts
from tests.topics.support import births, place

FILE = """code,name,name_en,parent_code,description
N-2,Đơn từ,Petitions,N-1,"Letters, and forms"
N-1,Hành chính,Administration,,
"""


@pytest.fixture
def run(db, tmp_path):
    def import_nodes(content, *options, axis="AX-TOPIC"):
        path, out = tmp_path / "topics.csv", StringIO()
        path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8-sig"))
        call_command("import_nodes", str(path), "--axis", axis, "--json", *options, stdout=out)
        return json.loads(out.getvalue())

    return import_nodes


@both_hosts
def test_a_file_is_one_request_and_a_rerun_files_nothing(run, council):
    report = run(FILE)
    assert (report["proposed"], run(FILE)["waiting"], Motion.objects.count()) == (2, 2, 1)

    council.passes(report["request"])

    assert (place("N-2"), births("N-1", "N-2")) == (("N-1", 1, "active"), 2)
    assert Node.objects.get(code="N-2").description == "Letters, and forms"
    assert (run(FILE)["exists"], Motion.objects.count()) == (2, 1)


def test_a_dry_run_counts_and_writes_nothing(run):
    assert run(FILE, "--dry-run")["proposed"] == 2
    assert not (Motion.objects.exists())
    assert not (ProposedTopic.objects.exists())
    assert not (Node.history.exists())


def test_an_import_never_rewords_an_official_topic(run):
    assert run("code,name\nT-LAW,Other\nT-SEC,Bảo mật\n")["differing"] == ["T-LAW"]
    assert not Motion.objects.exists()


def test_the_encoding_can_be_named(run):
    run("code,name\nN-1,Архив\n".encode("cp1251"), "--encoding", "cp1251")
    assert ProposedTopic.objects.get().name == "Архив"


def test_every_fault_is_reported_with_its_line_and_nothing_is_filed(run):
    with pytest.raises(CommandError) as error:
        run("code,name,parent_code\nN-1,Good,\nN-2,Orphan,NOWHERE\nWF-1,Taken,\n")
    assert "Line 3, column parent_code: There is no topic NOWHERE." in str(error.value)
    assert "Line 4, column code" in str(error.value)
    assert not Motion.objects.exists()


def test_an_unknown_axis_is_named(run):
    with pytest.raises(CommandError, match="no axis AX-NONE"):
        run(FILE, axis="AX-NONE")

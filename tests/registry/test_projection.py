import pytest

from governance.audit.models import Event
from governance.console.services.installation import install
from governance.core import sql
from governance.core.errors import Refusal
from governance.host.models import Birth, Facet
from governance.registry.models import Axis
from tests.registry.support import axis, edit
from tests.support import factories
from tests.support.factories import OPERATOR
from tests.support.marks import both_hosts

TOPIC = {"FAC-08": "AX-TOPIC"}


def setup(uncertain=TOPIC):
    return install(actor=OPERATOR, uncertain=uncertain)


def registry():
    return sql.column("SELECT to_json(r) FROM public.axis_registry r ORDER BY axis_code")


@both_hosts
def test_every_facet_has_one_axis_with_its_values(db):
    for facet in Facet.objects.all():
        row = Axis.objects.get(vocabulary_source=f"taxonomy:{facet.code}")
        assert (row.axis_name, row.notes, row.axis_family) == (facet.name, facet.description, "label")
        assert (row.cardinality, row.max_labels_per_entity) == (facet.cardinality, facet.max_labels_per_entity)
        stored = ("uncertain", "axis_assignment") if facet.code == "FAC-08" else ("deterministic", "entity_labels")
        assert (row.axis_kind, row.assignment_store) == stored
        assert (row.owner_scope_ref, row.coverage_rule_ref) == ("GOV-COUNCIL", "default")
    born = Birth.objects.filter(collection_name="axis_registry").values_list("entity_code", flat=True)
    official = Axis.objects.filter(status="ACTIVE", governance_class="OFFICIAL").values_list("pk", flat=True)
    assert set(born) == set(official) >= {f"AX-FAC-0{number}" for number in range(1, 8)}


@both_hosts
def test_setting_up_again_changes_nothing(db):
    before = registry(), Event.objects.count(), Axis.history.count()
    for uncertain in (TOPIC, {}):
        assert not any(vars(setup(uncertain)).values())
    assert (registry(), Event.objects.count(), Axis.history.count()) == before


@pytest.mark.host("strict", setup=False)
def test_the_axes_of_a_host_keep_every_value(db):
    sql.execute(
        "INSERT INTO public.axis_registry (axis_code, status, notes)"
        " VALUES ('AX-OLD', 'ACTIVE', 'n'), ('AX-GONE', 'RETIRED', NULL), ('AX-TRY', 'PROVISIONAL', NULL)"
    )
    before = registry()
    setup()
    after = {row["axis_code"]: row for row in registry()}
    assert all(row.items() <= after[row["axis_code"]].items() for row in before)
    assert [axis(code).lifecycle_status for code in ("AX-OLD", "AX-GONE", "AX-TRY")] == ["active", "retire", "register"]
    assert (axis().facet_code, axis().is_reviewed, axis().governance_class) == ("FAC-08", True, "CANDIDATE")
    assert (axis("AX-PROCESS").source_kind, axis("AX-PROCESS").owner_scope_ref) == ("DB_TABLE", "")


@pytest.mark.host("strict", setup=False)
def test_a_hosts_active_axis_can_be_made_reviewed_later_but_is_never_retired(db):
    sql.execute("UPDATE public.axis_registry SET status = 'ACTIVE' WHERE axis_code = 'AX-TOPIC'")
    setup({})
    with pytest.raises(Refusal, match="already has the axis AX-TOPIC"):
        setup({"FAC-08": "AX-OTHER"})
    setup()
    assert (axis().is_reviewed, axis().status) == (True, "ACTIVE")


def test_a_facets_status_decides_its_axis(db):
    sql.execute(
        "INSERT INTO public.taxonomy_facets (code, name, status, max_labels_per_entity)"
        " VALUES ('OLD', 'Old', 'deprecated', NULL), ('TRY', 'Try', 'draft', -1)"
    )
    assert setup().created == ["AX-OLD", "AX-TRY"]
    assert (axis("AX-OLD").status, axis("AX-OLD").governance_class) == ("DEPRECATED", "OFFICIAL")
    assert (axis("AX-TRY").status, axis("AX-TRY").max_labels_per_entity) == ("CANDIDATE", 0)
    assert not Birth.objects.filter(entity_code="AX-TRY").exists()


def test_a_forgotten_uncertain_flag_can_be_given_later(db):
    sql.execute("INSERT INTO public.axis_registry (axis_code, vocabulary_source) VALUES ('AX-IDEA', 'taxonomy:FAC-01')")
    done = setup({"FAC-01": "AX-SKILL"})
    assert (done.created, done.retired) == (["AX-SKILL"], ["AX-FAC-01"])
    assert (axis("AX-SKILL").is_reviewed, axis("AX-SKILL").max_labels_per_entity) == (True, 3)
    assert axis("AX-IDEA").is_draft


def test_setup_does_not_replace_an_axis_that_someone_relies_on(db):
    edit(factories.person("admin", "admin"), "AX-FAC-01", notes="In use.")
    for uncertain in ({"FAC-01": "AX-SKILL"}, {"FAC-08": "AX-OTHER"}):
        with pytest.raises(Refusal, match="Ask the council"):
            setup(uncertain)


@pytest.mark.host("documented")
@pytest.mark.parametrize(
    ("uncertain", "cause"),
    [
        ({"FAC-99": "AX-Z"}, "no facet FAC-99"),
        ({"FAC-01": "AX-FAC-02"}, "already exists"),
        ({"FAC-01": "a b"}, "A code"),
    ],
)
def test_a_bad_uncertain_flag_changes_nothing(db, uncertain, cause):
    before = registry()
    with pytest.raises(Refusal, match=cause):
        setup(uncertain)
    assert registry() == before


@pytest.mark.host("sample", setup=False)
def test_a_registry_with_only_a_lifecycle_gets_the_matching_status(db):
    sql.execute("CREATE TABLE public.axis_registry (axis_code text PRIMARY KEY, lifecycle_status text NOT NULL)")
    sql.execute("INSERT INTO public.axis_registry VALUES ('AX-A', 'active'), ('AX-B', 'birth')")
    setup()
    assert (axis("AX-A").status, axis("AX-B").status) == ("ACTIVE", "CANDIDATE")

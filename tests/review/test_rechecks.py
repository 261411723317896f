"""What an approval does when the host changes under it."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connections

from governance.core.errors import Refusal
from governance.host.models import Label, Request
from governance.review.services import approve
from tests.support.concurrency import wait_until
from tests.support.factories import candidate

WAITING_FOR_LABELS = "SELECT count(*) FROM pg_locks WHERE relation = 'entity_labels'::regclass AND NOT granted"


@pytest.mark.parametrize(
    "change",
    [
        "DELETE FROM birth_registry WHERE entity_code = %s",
        "UPDATE birth_registry SET collection_name = 'workflows' WHERE entity_code = %s",
    ],
)
def test_an_entity_that_is_no_longer_born_gets_no_label(db, reviewer, change):
    row = candidate()
    db.execute(change, [row.entity_code])

    with pytest.raises(Refusal, match="not registered"):
        approve(actor=reviewer, ids=[row.pk])

    row.refresh_from_db()
    assert row.zone == "candidate"
    assert not Label.objects.filter(entity_code=row.entity_code).exists()


def test_an_approval_that_gives_way_to_the_host_is_tried_again_and_applied_once(db, reviewer):
    row, requests_before = candidate(), Request.objects.count()

    def decide():
        try:
            approve(actor=reviewer, ids=[row.pk])
        finally:
            connections.close_all()

    with db.connect(autocommit=False) as host, ThreadPoolExecutor(1) as pool:
        # The host never looks for the deadlock, so the approval is the one that ends.
        host.execute("SET deadlock_timeout = '1h'; LOCK entity_labels IN SHARE MODE")
        db.execute(f"ALTER DATABASE {db.name} SET deadlock_timeout = '1s'")
        db.activate()
        approving = pool.submit(decide)
        wait_until(lambda: host.execute(WAITING_FOR_LABELS).fetchone() == (1,))
        host.execute("SET lock_timeout = '30s'; LOCK governance.axis_assignment IN EXCLUSIVE MODE")
        host.commit()
        approving.result()

    assert Label.objects.filter(entity_code=row.entity_code).count() == 1
    assert Request.objects.count() == requests_before + 1

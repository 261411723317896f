from django.db import connection

from governance.review.services import approve
from tests.support.concurrency import race
from tests.support.factories import candidate


def test_a_candidate_decided_just_as_it_is_leased_is_not_shown(client_for, reviewer, second_reviewer):
    contested, following = [candidate(1, confidence=0.99).pk], candidate(2, confidence=0.9)

    def decide_after_the_lease(execute, statement, *arguments):
        result = execute(statement, *arguments)
        if contested and "INSERT INTO governance.review_lease" in statement:
            (outcome,) = race(lambda: approve(actor=second_reviewer, ids=[contested.pop()]))
            assert outcome.decided == 1
        return result

    with connection.execute_wrapper(decide_after_the_lease):
        page = client_for(reviewer).get("/admin/review/")

    assert page.context["row"] == following

from governance.review.selectors import approval_rates
from governance.review.services import approve, reject, retract
from tests.support.factories import candidate, candidates, ids


def test_a_rate_counts_only_seen_rows_of_the_same_proposer_and_band_once_there_are_enough(reviewer):
    *rows, asked = candidates(31, confidence=0.85)
    other_band = candidate(40, confidence=0.95)
    approve(actor=reviewer, ids=ids(*rows[20:]))
    for row in rows[:16]:
        approve(actor=reviewer, ids=[row.pk])
    retract(actor=reviewer, ids=[rows[0].pk], reason="Wrong after all")
    for row in rows[16:19]:
        reject(actor=reviewer, ids=[row.pk], reason="No")
    assert approval_rates.of_rows([asked.pk])[0].share is None

    reject(actor=reviewer, ids=[rows[19].pk], reason="No")
    rates = {rate.band: rate for rate in approval_rates.of_rows(ids(asked, other_band))}
    assert (rates[8].approved, rates[8].reviewed, rates[8].share) == (15, 20, 0.75)
    assert (rates[9].rows, rates[9].reviewed, rates[9].share) == (1, 0, None)

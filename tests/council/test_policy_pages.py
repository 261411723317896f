from django.contrib.auth.models import User

from governance.council.models import Motion, QuorumPolicy, Seat
from governance.council.services import amendments
from tests.council.support import unseated, vote

EDIT = "/admin/policies/quorum/high/"


def test_anyone_reads_the_policies_and_only_an_admin_edits(council, auditor, client_for):
    client = client_for(auditor)
    assert "The president and 2 other seats" in client.get("/admin/policies/").text
    assert "second_reviewer" in client.get("/admin/policies/seats/").text
    assert "review_assignment" in client.get("/admin/policies/actions/").text
    for path in (EDIT, "/admin/policies/seats/give/", f"/admin/policies/seats/{Seat.objects.first().pk}/end/"):
        assert client_for(council[0]).post(path, {"reason": "Mine."}).status_code == 403


def test_a_stale_or_missing_version_is_refused_and_the_text_is_kept(admin, client_for):
    client = client_for(admin)
    data = {"other_seats": 4, "expires_after_days": 9, "reason": "Typed with care."}
    for version in ({}, {"version": "old"}):
        reply = client.post(EDIT, data | version)
        assert "has changed since" in reply.text
        assert "Typed with care." in reply.text
    assert QuorumPolicy.objects.get(pk="high").other_seats == 2
    client.post(EDIT, data | {"version": reply.context["form"]["version"].value()})
    assert QuorumPolicy.objects.get(pk="high").other_seats == 4


def test_each_amendment_is_described_before_and_after_it_passes(admin, council, client_for):
    client = client_for(admin)
    member = unseated(admin, "member")
    version = amendments.version_of(QuorumPolicy.objects.get(pk="low"))
    policy = {"other_seats": 9, "expires_after_days": 30, "version": version}
    for path, data, said in [
        ("quorum/low", policy, "seats cannot meet this policy"),
        ("seats/give", {"kind": "council", "user": member.pk}, "Give member a seat"),
        (f"seats/{Seat.objects.get(name='president').pk}/end", {}, "lack the president"),
    ]:
        url = client.post(f"/admin/policies/{path}/", data | {"reason": "Needed."}).url
        assert said in client.get(url).text
        voters = council if data else (*council[1:], member)
        assert vote(Motion.objects.latest("pk"), *voters) == "applied"
        assert said in client.get(url).text


def test_a_seat_whose_account_is_gone_still_shows_and_can_be_ended(admin, council, client_for):
    client, seat = client_for(admin), council[1].seats.get()
    User.objects.filter(pk=council[1].pk).delete()
    assert "Cannot vote" in client.get("/admin/policies/seats/").text
    assert client.post(f"/admin/policies/seats/{seat.pk}/end/", {"reason": "Gone."}).status_code == 302


def test_bad_addresses_are_not_found(admin, client_for):
    for path in ("quorum/none", f"seats/{10**30}/end"):
        assert client_for(admin).get(f"/admin/policies/{path}/").status_code == 404

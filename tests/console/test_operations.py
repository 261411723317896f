import json
import re

from tests.council.support import lower, make_overdue
from tests.support.factories import candidates
from tests.support.serving import serving, sign_in, web_session


def test_a_served_console_logs_counts_and_outlives_an_outage(db, reviewer):
    candidates(3)
    with serving(db, "serve", "--workers", "2", CONSOLE_METRICS_TOKEN="a-token") as console:
        session, _reply = sign_in(console.address, "reviewer")
        review, health, metrics = (f"{console.address}/{path}" for path in ("admin/review/", "healthz", "metrics"))
        assert session.get(f"{review}?q=private", headers={"X-Request-ID": "request-1"}).ok
        for _ in range(20):
            web_session().get(f"{console.address}/admin/login/")

        assert session.get(metrics, headers={"Authorization": "Bearer wrong"}).status_code == 401
        figures = session.get(metrics, headers={"Authorization": "Bearer a-token"}).text
        assert 'axis_console_assignments{axis="AX-TOPIC",zone="candidate"} 3.0' in figures
        assert re.search(r'requests_total\{method="GET",route="admin:login",status="200"\} 21\.0', figures)

        db.server.run(f"ALTER DATABASE {db.name} ALLOW_CONNECTIONS false")
        db.server.run(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{db.name}'")
        assert [session.get(url).status_code for url in (health, review)] == [503, 503]
        db.server.run(f"ALTER DATABASE {db.name} ALLOW_CONNECTIONS true")
        assert [session.get(url).status_code for url in (health, review)] == [200, 200]

        log = console.log.read_text()
    lines = [json.loads(line) for line in log.splitlines() if not line.startswith("Serving on")]
    (line,) = (line for line in lines if line.get("request_id") == "request-1")
    assert (line["path"], line["status"], line["user"]) == ("/admin/review/", 200, "reviewer")
    assert "private" not in log


def test_metrics_are_off_without_a_token(db, client):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404


def test_an_overdue_request_is_not_counted_as_awaiting_votes(admin, president, client, settings):
    settings.CONSOLE_METRICS_TOKEN = "a-token"

    def figures():
        return client.get("/metrics", headers={"Authorization": "Bearer a-token"}).text

    motion = lower(admin)
    assert "axis_console_open_requests 1.0" in figures()
    make_overdue(motion)
    assert "axis_console_open_requests 0.0" in figures()

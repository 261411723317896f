import pytest

from tests.support.commands import manage


def test_the_deployment_check_is_clean(db):
    assert "no issues (0 silenced)" in manage(db, "check", "--deploy", "--fail-level", "WARNING").stdout


def test_serve_refuses_a_real_database_without_a_secret_key(db):
    done = manage(db, "serve", check=False, SECRET_KEY="")
    assert (done.returncode, "Set SECRET_KEY" in done.stderr) == (1, True)


def test_the_policy_allows_no_inline_or_evaluated_script(db, client):
    policy = client.get("/admin/login/")["Content-Security-Policy"]
    assert "script-src 'self'" in policy.split("; ")
    assert "unsafe" not in policy


def test_plain_http_is_for_direct_loopback_only(db, client):
    direct = client.get("/admin/login/")
    assert (direct.status_code, direct.cookies["csrftoken"]["secure"]) == (200, "")
    assert "Strict-Transport-Security" not in direct
    for origin in ({"REMOTE_ADDR": "192.0.2.1"}, {"HTTP_X_FORWARDED_FOR": "192.0.2.1"}):
        assert client.get("/admin/login/", **origin).url.startswith("https://")
        secure = client.get("/admin/login/", secure=True, **origin)
        assert secure.cookies["csrftoken"]["secure"]
        assert "max-age" in secure["Strict-Transport-Security"]


@pytest.mark.parametrize("name", ["a\0b", "x" * 5000, "Điều\ud7ff"])
def test_an_odd_username_is_no_server_error(db, client, name):
    assert client.post("/admin/login/", {"username": name, "password": "x"}).status_code == 200

import pytest

both_hosts = pytest.mark.parametrize("db", ["documented", "strict"], indirect=True)
with_extras = pytest.mark.parametrize("db", ["documented+extras", "strict+extras"], indirect=True)
# Under LOCALE 'C', the database's own `lower` and `upper` know only ASCII, and it sorts by code point.
both_locales = pytest.mark.parametrize("db", ["sample", "sample+C"], indirect=True)

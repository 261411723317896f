import pytest

both_hosts = pytest.mark.parametrize("db", ["documented", "strict"], indirect=True)
with_extras = pytest.mark.parametrize("db", ["documented+extras", "strict+extras"], indirect=True)

import pytest

both_hosts = pytest.mark.parametrize("db", ["documented", "strict"], indirect=True)

from governance.console.checks import table_names
from governance.review.models import Assignment


def test_a_table_may_not_be_named_like_a_column(monkeypatch):
    assert table_names() == []
    monkeypatch.setattr(Assignment._meta, "db_table", "review_note")
    assert [error.obj for error in table_names()] == [Assignment]

from types import SimpleNamespace

from hypothesis import given
from hypothesis import strategies as st

from governance.explorer import grouping


@given(st.lists(st.sampled_from([None, "", "a", "b", "c", "d", "e"]), max_size=60), st.integers(-1, 8))
def test_every_item_is_in_exactly_one_group_and_no_level_passes_the_ceiling(values, ceiling):
    items = [SimpleNamespace(label=str(number), group_value=value) for number, value in enumerate(values)]

    def leaves(key):
        level = grouping.narrow(items, ceiling, key)
        assert len(level.groups) <= max(ceiling, 2)
        if level.groups:
            return [label for group in level.groups for label in leaves(group.key)]
        assert len(level.members) <= max(ceiling, 1)
        return [item.label for item in level.members]

    assert sorted(leaves(""), key=int) == [item.label for item in items]

from uuid import UUID

from governance.core import sql
from governance.ui.links import url_of
from tests.support.factories import unit


def key(number):
    return UUID(unit(number).partition("::")[2])


def page_of(entity):
    return url_of("entity", unit(entity) if isinstance(entity, int) else entity)


def contain(container, child, status="active"):
    sql.execute(
        "INSERT INTO iu_relation (source_unit_id, target_unit_id, relation_type, relation_status)"
        " VALUES (%s, %s, 'contains', %s)",
        [key(container), key(child), status],
    )


def add_document():
    """Units 1 to 4 of the sample host, in order. Unit 4 is in 2, its primary container, and also in 3."""
    for path in ([1], [1, 2], [1, 3], [1, 2, 4]):
        ids, number = [key(step) for step in path], path[-1]
        parent = ids[-2] if path[1:] else None
        sql.execute(
            "UPDATE information_unit SET doc_code = 'DOC/1', sort_order = %s, parent_or_container_ref = %s"
            " WHERE id = %s",
            [number, parent, ids[-1]],
        )
        values = [ids[-1], ids[0], parent, len(path) - 1, ids, number, str(path)]
        sql.execute("INSERT INTO iu_tree_path VALUES (%s, %s, %s, %s, %s, %s, %s)", values)
        if parent:
            contain(path[-2], number)
    contain(3, 4)

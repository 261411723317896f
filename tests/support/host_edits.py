"""What the host's own programs do to the sample's units."""

from governance.core import sql
from tests.support.factories import unit


def _id(number):
    return unit(number).partition("::")[2]


def rewrite(number, text):
    """Gives the unit a new version."""
    sql.execute(
        """WITH version AS (
               INSERT INTO unit_version (unit_id, body, content_hash, version_seq, created_by)
               SELECT unit_id, %(text)s, md5(%(text)s), max(version_seq) + 1, 'host' FROM unit_version
               WHERE unit_id = %(id)s GROUP BY 1 RETURNING id)
           UPDATE information_unit SET version_anchor_ref = (TABLE version) WHERE id = %(id)s""",
        {"id": _id(number), "text": text},
    )


def retitle(number, title):
    statement = "UPDATE information_unit SET identity_profile = jsonb_build_object('title', %s::text) WHERE id = %s"
    sql.execute(statement, [title, _id(number)])


def delete(number):
    sql.execute("UPDATE information_unit SET deleted_at = now() WHERE id = %s", [_id(number)])


def remove_row(number):
    for table, column in (("unit_version", "unit_id"), ("iu_metadata_tag", "iu_id"), ("information_unit", "id")):
        sql.execute(f"DELETE FROM {table} WHERE {column} = %s", [_id(number)])


def retire(number):
    sql.execute("UPDATE birth_registry SET status = 'retired' WHERE entity_code = %s", [unit(number)])

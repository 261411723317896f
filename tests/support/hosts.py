"""Fills an empty database with a stand-in for someone else's, from the SQL in host/."""

import csv
from pathlib import Path

from governance.host.services.standalone import create_host_tables
from tests.support import catalogue, needs

FILES = """CREATE TEMP TABLE node_file (code text, name text, name_en text, parent_code text);
           CREATE TEMP TABLE unit_file (id uuid, canonical_address text, title text)"""


def script(name):
    return (Path(__file__).parent / "host" / f"{name}.sql").read_text("utf-8")


def create_sample(database):
    """The console's own standalone tables, with a few rows. Django must be pointed at the database."""
    create_host_tables()
    database.execute(script("sample"))


def create_stand_in(host, *, strict=False, extras=False, archaeology=False):
    """`host` is a connection in autocommit mode."""
    if archaeology:
        files = {"node_file": _outside_rows("nodes.csv"), "unit_file": _outside_rows("units.csv")}
    else:
        files = {"node_file": catalogue.topics(), "unit_file": catalogue.records()}
    with host.transaction():
        host.execute(FILES)
        for table, rows in files.items():
            with host.cursor().copy(f"COPY {table} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        for name, wanted in {"tables": True, "rows": True, "strict": strict, "extras": extras}.items():
            if wanted:
                host.execute(script(name))
    host.execute("VACUUM ANALYZE")


def _outside_rows(name):
    with needs.shared(f"archaeology/{name}").open(encoding="utf-8", newline="") as file:
        _header, *rows = csv.reader(file)
    return [[value or None for value in row] for row in rows]

"""Creates the host's tables for someone who has no host."""

from governance.core import sql
from governance.core.transactions import service
from governance.host.selectors.standalone import MARK, check_empty, is_standalone


@service
def create_host_tables() -> None:
    if is_standalone():
        return
    check_empty()
    sql.execute("SET LOCAL search_path = public")
    sql.execute(sql.load("host/standalone"))
    sql.execute("COMMENT ON TABLE public.birth_registry IS %s", [MARK])

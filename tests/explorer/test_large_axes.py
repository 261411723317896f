"""An axis of many topics is read a part at a time, and must show just what the whole contract would."""

import re

from governance.explorer import selectors
from governance.explorer.selectors import large_axes
from tests.support.factories import AXIS
from tests.support.marks import both_hosts

GROW = """
INSERT INTO public.taxonomy (code, name, name_en, facet_id)
SELECT 'B-' || n, 'Điều ' || n, 'Article ' || n, id FROM public.taxonomy_facets, generate_series(1, 260) n
WHERE code = 'FAC-08';
UPDATE public.taxonomy t SET parent_id = p.id FROM public.taxonomy p
WHERE t.code LIKE 'B-%'
  AND p.code = 'B-' || CASE WHEN t.code ~ '^B-2..$' THEN 7 ELSE substr(t.code, 3)::integer / 4 END;
INSERT INTO public.universal_edges (source_collection, source_id, target_collection, target_id, edge_type)
SELECT 'taxonomy', s.id, 'taxonomy', t.id, kind FROM public.taxonomy s, public.taxonomy t,
     (VALUES ('B-100', 'B-3', 'BROADER'), ('B-1', 'B-2', 'NARROWER'), ('B-4', 'B-1', 'BROADER')) l (one, other, kind)
WHERE (s.code, t.code) = (one, other);
INSERT INTO governance.host_topicdetail (code, terms, languages) VALUES ('B-9', '[["altLabel", "Kites", ""]]', '{}');
"""
PAGES = ("", "?official=1", "B-1/", "B-7/", "B-7/?group=2", "B-100/", "?q=dieu+13", "?q=kite", "B-199/?official=1")


@both_hosts
def test_pages_and_rows_are_those_of_the_whole_contract(db, client_for, admin, monkeypatch):
    db.execute(GROW)
    client = client_for(admin)

    def everything():
        pages = [client.get(f"/admin/explore/{AXIS}/{page}").text for page in PAGES]
        pages.append(client.get("/admin/explore/").text)
        shown = [re.sub(r'value="\w{64}"', "", page).splitlines() for page in pages]
        return shown, selectors.axis_nodes(axis_code=AXIS, after="B-0", limit=40)

    assert large_axes.read(selectors.live_axis(AXIS))
    parts, rows = everything()
    monkeypatch.setattr(large_axes, "MOST_READ_WHOLE", 1000)
    whole, all_rows = everything()

    for part, expected in zip(parts, whole, strict=True):
        assert part == expected
    assert rows == all_rows
    articles = re.findall(r">Article (\d+)<", "\n".join(parts[PAGES.index("?q=dieu+13")]))
    assert articles[:3] == ["13", "113", "130"]
    assert "Article 9" in "\n".join(parts[PAGES.index("?q=kite")])
    assert client.get(f"/admin/explore/{AXIS}/NONE/").status_code == 404

-- A birth names its row by the row's code, or as <table>::<id>. Of rows that share a code, the same one wins every time.
INSERT INTO governance.enrichment_worklist (birth_id, source, row_found, owner, owner_column, address, title)
SELECT DISTINCT ON (b.id) b.id, %(state)s, own.code IS NOT NULL, coalesce(own.owner, own.owner_ref),
       CASE WHEN own.owner IS NOT NULL THEN 'owner' WHEN own.owner_ref IS NOT NULL THEN 'owner_ref' END,
       own.address, own.title
FROM public.birth_registry b
LEFT JOIN (SELECT unnest(ARRAY[{code}, %(collection)s || '::' || {id}]) AS code,
                  {owner} AS owner, {owner_ref} AS owner_ref, {address} AS address, left({title}, 500) AS title
           FROM {table} e) own ON own.code = b.entity_code
WHERE b.collection_name = %(collection)s AND {wanted}
ORDER BY b.id, own.owner, own.owner_ref, own.address, own.title

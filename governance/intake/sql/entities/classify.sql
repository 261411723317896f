-- An empty cell keeps what is stored, so a file of titles alone erases no text.
CREATE TEMPORARY TABLE entity_outcome ON COMMIT DROP AS
SELECT DISTINCT ON (i.code) i.line, i.code, coalesce(e.collection, i.collection, %(collection)s) AS collection,
       coalesce(i.title, e.title) AS title, coalesce(i.body, e.body) AS body, e.code IS NULL AS is_new
FROM pg_temp.entity_input i LEFT JOIN public.entities e USING (code)
WHERE e.code IS NULL
   OR (coalesce(i.title, e.title), coalesce(i.body, e.body)) IS DISTINCT FROM (e.title, e.body)
ORDER BY i.code, i.line

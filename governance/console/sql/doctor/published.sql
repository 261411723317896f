-- The console's tables, and those of the host that it updates or deletes from, in publications of such changes.
SELECT p.pubname AS publication, t.schemaname AS schema, t.tablename AS name,
       c.relreplident = 'f' OR EXISTS (
           SELECT FROM pg_index i WHERE i.indrelid = c.oid
           AND CASE c.relreplident WHEN 'd' THEN i.indisprimary WHEN 'i' THEN i.indisreplident END) AS has_identity
FROM pg_publication p JOIN pg_publication_tables t USING (pubname)
JOIN pg_namespace n ON n.nspname = t.schemaname
JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = t.tablename
WHERE (p.pubupdate OR p.pubdelete) AND (t.schemaname = 'governance' OR t.schemaname = 'public' AND t.tablename = ANY (%s))
ORDER BY 1, 2, 3

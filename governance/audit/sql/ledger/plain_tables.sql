-- A view or a row policy could show the check other rows than it shows the pages.
SELECT c.relname AS name, array_agg(a.attname::text) AS columns
FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
WHERE c.relnamespace = 'governance'::regnamespace AND c.relkind IN ('r', 'p') AND NOT c.relrowsecurity
GROUP BY c.relname

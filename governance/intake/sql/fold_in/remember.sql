INSERT INTO governance.folded_tag AS f (axis_code, origin, tag_key, node_ref)
SELECT %(axis)s, origin, tag_key, node_ref
FROM jsonb_to_recordset(%(keys)s::jsonb) k (origin text, tag_key text, node_ref text)
ORDER BY tag_key, origin
ON CONFLICT (tag_key, origin, axis_code) DO UPDATE SET node_ref = excluded.node_ref
WHERE f.node_ref <> excluded.node_ref

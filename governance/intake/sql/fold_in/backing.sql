INSERT INTO governance.topics_backing (code, tags, entities)
SELECT node_ref, sum(tags), count(*) FROM pg_temp.fold_pairs WHERE fate = 'waiting' GROUP BY node_ref ORDER BY node_ref
ON CONFLICT (code) DO UPDATE SET tags = excluded.tags, entities = excluded.entities

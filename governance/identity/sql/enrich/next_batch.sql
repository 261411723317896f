SELECT min(birth_id) AS first, max(birth_id) AS last, count(*) AS size
FROM (SELECT birth_id FROM governance.enrichment_worklist
      WHERE birth_id > coalesce(%(after)s::bigint, -9223372036854775807) ORDER BY birth_id LIMIT %(size)s) batch

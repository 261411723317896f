-- A row is hashed in PostgreSQL's binary form, which no setting, locale or version changes. Hashing in blocks
-- keeps memory flat. Only pg_catalog is trusted, whatever the search path.
-- OFFSET 0 keeps the planner from sorting whole rows before it hashes them.
SELECT {part} AS part, event, pg_catalog.sum(size)::bigint AS size,
       pg_catalog.encode(pg_catalog.sha256(pg_catalog.string_agg(digest, '' ORDER BY block)), 'hex') AS digest
FROM (SELECT event, key / 1024 AS block, pg_catalog.count(*) AS size,
             pg_catalog.sha256(pg_catalog.string_agg(digest, '' ORDER BY key)) AS digest
      FROM (SELECT {event} AS event, {key} AS key, pg_catalog.sha256(pg_catalog.record_send(ROW({values}))) AS digest
            FROM {table} WHERE {event} = ANY (%(events_{part})s::bigint[]) OFFSET 0) hashed
      GROUP BY event, block) blocks
GROUP BY event

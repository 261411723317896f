SELECT {part} AS part, {event} AS event, pg_catalog.count(*) AS size, '' AS digest
FROM {table} WHERE {event} = ANY (%(events_{part})s::bigint[])
GROUP BY {event}

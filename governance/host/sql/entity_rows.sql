SELECT %s AS collection, %s || e.{key}::text AS code,
       coalesce({title}, '') AS title, coalesce({address}, '') AS address,
       coalesce({text}, '') AS text
FROM {table} e
WHERE e.{key} = ANY (%s)

-- Outside the writing CTE, the statement still sees the table as it was.
(SELECT coalesce(jsonb_object_agg(was.key, was.value), '{}')
 FROM {table} earlier, jsonb_each(to_jsonb(earlier)) was
 WHERE earlier.{key} = written.{key} AND was.key = ANY (%(history_columns)s)
   AND was.value IS DISTINCT FROM to_jsonb(written) -> was.key)

CASE WHEN isempty({column}) THEN 'empty' WHEN {column} IS NOT NULL THEN concat(
    CASE WHEN lower_inc({column}) THEN '[' ELSE '(' END,
    coalesce(to_char(lower({column}) AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS.US"+00:00"'), 'None'), ', ',
    coalesce(to_char(upper({column}) AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS.US"+00:00"'), 'None'),
    CASE WHEN upper_inc({column}) THEN ']' ELSE ')' END) END

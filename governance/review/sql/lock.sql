-- A batch's rows should stay in memory while the triggers read them. Compiling would cost more than it saves.
SET LOCAL work_mem = '64MB';
SET LOCAL jit = off;

-- The locks of governance.core.locks, in its order, without sending every entity code to Python and back.
-- assess.sql locks the rows themselves.
WITH wanted AS (
    SELECT DISTINCT axis_code COLLATE "C" AS axis_code, hashtext(entity_code) & %(slots)s - 1 AS slot
    FROM governance.axis_assignment WHERE id = ANY (%(ids)s::uuid[])
)
SELECT CASE WHEN slot IS NULL THEN pg_advisory_xact_lock_shared(hashtext('governance.axis'), hashtext(axis_code))
            ELSE pg_advisory_xact_lock(hashtext('governance.entity'), slot) END
FROM (SELECT axis_code, NULL::integer AS slot FROM wanted UNION SELECT NULL, slot FROM wanted
      ORDER BY axis_code NULLS LAST, slot OFFSET 0) in_order;

-- The locks of governance.core.locks, in its order, without sending every entity code to Python and back.
SELECT pg_advisory_xact_lock_shared(hashtext('governance.axis'), hashtext(axis_code))
FROM (SELECT DISTINCT axis_code COLLATE "C" AS axis_code FROM governance.axis_assignment
      WHERE id = ANY (%(ids)s::uuid[]) ORDER BY 1) axes;

SELECT pg_advisory_xact_lock(hashtext('governance.entity'), slot)
FROM (SELECT DISTINCT hashtext(entity_code) & %(slots)s - 1 AS slot FROM governance.axis_assignment
      WHERE id = ANY (%(ids)s::uuid[]) ORDER BY 1) slots;

SELECT count(*)
FROM (SELECT FROM governance.axis_assignment WHERE id = ANY (%(ids)s::uuid[]) ORDER BY id FOR NO KEY UPDATE) locked;

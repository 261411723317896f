-- Pairs each active assignment of a topic with the row that replaces it on each successor. A stronger claim wins:
-- approved, then candidate, then quarantine. Where the successor's own row is as strong, that row replaces it.
SET LOCAL client_min_messages = warning;
SET LOCAL work_mem = '64MB';
SET LOCAL jit = off;
-- Just after a big import the statistics know of few rows, and a nested loop would take quadratic time.
SET LOCAL enable_nestloop = off;
DROP TABLE IF EXISTS pg_temp.reassignment;

CREATE TEMPORARY TABLE reassignment ON COMMIT DROP AS
WITH rivals AS (
    SELECT axis_code, entity_collection, entity_code, node_ref, max(revision) AS revision,
           bool_or(status = 'retracted') AS turned_down,
           min(id::text) FILTER (WHERE status = 'active')::uuid AS id,
           min(zone) FILTER (WHERE status = 'active') AS zone
    FROM governance.axis_assignment WHERE node_ref = ANY (%(successors)s::text[])
    GROUP BY 1, 2, 3, 4
), paired AS (
    SELECT a.id AS old_id, a.zone AS old_zone, s.node_ref, s.position, r.id AS rival_id, r.zone AS rival_zone,
           CASE WHEN a.zone = 'approved' AND %(review_again)s THEN 'candidate' ELSE a.zone END AS zone,
           greatest(a.revision, r.revision) + 1 AS revision, a.resubmitted OR r.turned_down IS TRUE AS resubmitted
    FROM governance.axis_assignment a
    CROSS JOIN unnest(%(successors)s::text[]) WITH ORDINALITY s (node_ref, position)
    LEFT JOIN rivals r ON (r.axis_code, r.entity_collection, r.entity_code, r.node_ref)
                          = (a.axis_code, a.entity_collection, a.entity_code, s.node_ref)
    WHERE a.node_ref = %(code)s AND a.status = 'active'
)
SELECT paired.*, copied, CASE WHEN copied THEN gen_random_uuid() ELSE rival_id END AS new_id
FROM paired,
     LATERAL (SELECT array_position('{quarantine,candidate,approved}', zone)
                     > coalesce(array_position('{quarantine,candidate,approved}', rival_zone), 0) AS copied) strength;

ANALYZE pg_temp.reassignment;
SET LOCAL enable_nestloop TO DEFAULT;

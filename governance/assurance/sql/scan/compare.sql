-- The data and the findings are read in one snapshot, so a repair that commits meanwhile is not undone.
CREATE TEMPORARY TABLE scan_difference ON COMMIT DROP AS
SELECT known.id, known.state AS was, found.*
FROM (SELECT DISTINCT ON (1) d.key::text COLLATE "C" AS key, {subject}, {details} AS details
      FROM (
{detector}
      ) d WHERE d.key IS NOT NULL ORDER BY 1) found
FULL JOIN (SELECT * FROM governance.assurance_finding WHERE detector = %(detector)s) known ON known.key = found.key
WHERE CASE WHEN found.key IS NULL THEN known.state <> 'closed'
           ELSE known.id IS NULL OR known.state = 'closed'
                OR (found.axis_code, found.entity_collection, found.entity_code, found.node_code, found.assignment_id,
                    found.details)
                   IS DISTINCT FROM (known.axis_code, known.entity_collection, known.entity_code, known.node_code,
                                     known.assignment_id, known.details) END;

ANALYZE pg_temp.scan_difference (id, key, was);

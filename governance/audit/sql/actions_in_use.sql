-- One index probe for each action, in place of a DISTINCT over every entry.
WITH RECURSIVE used AS (
    SELECT min(action) AS action FROM governance.audit_event
    UNION ALL
    SELECT (SELECT min(e.action) FROM governance.audit_event e WHERE e.action > used.action)
    FROM used WHERE used.action IS NOT NULL
)
SELECT action FROM used WHERE action IS NOT NULL

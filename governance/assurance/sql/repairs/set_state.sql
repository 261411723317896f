WITH moved AS (
    UPDATE governance.assurance_finding f
    SET state = %(state)s, event_id = %(event)s,
        closed_at = CASE %(state)s WHEN 'closed' THEN statement_timestamp() END,
        last_seen = CASE %(state)s WHEN 'closed' THEN statement_timestamp() END
    FROM unnest(%(ids)s::bigint[], %(states)s::text[]) earlier (id, state)
    WHERE f.id = earlier.id
    RETURNING f.detector, earlier.state AS was, f.state
)
UPDATE governance.assurance_detectorstate s
SET open = s.open + change.open, accepted = s.accepted + change.accepted
FROM (SELECT detector, sum((state = 'open')::int - (was = 'open')::int) AS open,
             sum((state = 'accepted')::int - (was = 'accepted')::int) AS accepted
      FROM moved GROUP BY detector) change
WHERE s.name = change.detector

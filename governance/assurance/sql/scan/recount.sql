-- The counters are locked first. A reviewer's change is then either counted here, or applied to this count.
SELECT count(*) FROM (SELECT FROM governance.assurance_detectorstate ORDER BY name FOR UPDATE) locked;

UPDATE governance.assurance_detectorstate s
SET (open, accepted) = (
    SELECT count(*) FILTER (WHERE state = 'open'), count(*) FILTER (WHERE state = 'accepted')
    FROM governance.assurance_finding WHERE detector = s.name AND state IN ('open', 'accepted'));

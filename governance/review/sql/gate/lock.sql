-- Locks the undecided rows that may be superseded, so that none is decided between here and the write.
SELECT count(*) FROM (
    SELECT FROM governance.axis_assignment a
    JOIN pg_temp.gate_input i USING (entity_code, node_ref)
    -- With || '', no index on the axis or status applies: without statistics, one would be read from end to end.
    WHERE a.axis_code || '' = %(axis)s AND a.status || '' = 'active' AND a.zone <> 'approved'
      AND (a.zone = 'quarantine' OR a.fingerprint <> i.fingerprint
           OR (a.match_score, a.confidence, a.evidence) IS DISTINCT FROM (i.match_score, i.confidence, i.evidence))
    ORDER BY a.id FOR NO KEY UPDATE OF a) locked

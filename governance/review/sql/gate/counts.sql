SELECT count(*) FILTER (WHERE outcome = 'added') AS added,
       count(*) FILTER (WHERE outcome = 'quarantined') AS quarantined,
       count(*) FILTER (WHERE outcome = 'superseded') AS superseded,
       count(*) FILTER (WHERE outcome = 'unchanged') AS unchanged,
       count(*) FILTER (WHERE outcome = 'added' AND resubmitted) AS resubmitted,
       count(*) FILTER (WHERE approved) AS already_approved,
       count(*) FILTER (WHERE supports AND NOT known_support AND quarantine_reason IS NULL) AS supported,
       count(*) FILTER (WHERE supports AND quarantine_reason IS NOT NULL) AS unsound_support
FROM pg_temp.gate_outcome

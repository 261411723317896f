-- What each member of a sample's set counts as. A member that has once counted as wrong does so for good, even if
-- that decision is undone or reopened: otherwise a reviewer could take back rejections until the sample passed.
-- An approval that is undone leaves its member undecided again.
-- OFFSET 0 keeps each look-up a probe by key.
CREATE OR REPLACE VIEW governance.sample_marks AS
SELECT m.sample_id, m.assignment_id, m.drawn,
       CASE WHEN a.status = 'retracted' OR past.turned_down THEN 'wrong'
            WHEN a.status <> 'active' OR past.edited OR past.replaced OR past.approved_unread THEN 'void'
            WHEN a.zone = 'candidate' AND s.stopped_at IS NULL THEN 'undecided'
            WHEN a.zone = 'approved' AND a.review_mode <> 'batch'
                 AND a.decided_at <= coalesce(s.stopped_at, 'infinity') THEN 'right'
            ELSE 'void' END AS mark,
       a.status = 'retracted' AND a.review_mode <> 'batch' AS found_wrong,
       a.status = 'active' AND a.zone = 'candidate' AND (past.turned_down OR past.edited) IS NOT TRUE AS waiting,
       m.position
FROM governance.assurance_sample s
JOIN governance.assurance_samplemember m ON m.sample_id = s.id
CROSS JOIN LATERAL (SELECT * FROM governance.axis_assignment WHERE id = m.assignment_id OFFSET 0) a
CROSS JOIN LATERAL (
    SELECT bool_or(h.status = 'retracted') AS turned_down, bool_or(h.status = 'superseded') AS replaced,
           bool_or(h.zone = 'approved' AND h.review_mode = 'batch') AS approved_unread,
           -- A revision is an edit, unless it is the one with which a decided row came back.
           bool_or(h.revision > h.earlier_revision AND NOT (h.was_decided AND h.decided_at IS NULL)) AS edited
    FROM (SELECT status, zone, review_mode, decided_at, revision, lag(revision) OVER in_order AS earlier_revision,
                 lag(decided_at IS NOT NULL) OVER in_order AS was_decided
          FROM governance.review_historicalassignment
          WHERE id = m.assignment_id AND revision >= m.revision AND (a.revision > m.revision OR a.zone = 'approved')
          WINDOW in_order AS (ORDER BY history_id)) h) past;

-- A retraction keeps the mode and time of the approval that it undoes; its own time closes `valid_time`.
UPDATE governance.axis_assignment
SET zone = CASE %(decision)s WHEN 'approve' THEN 'approved' ELSE zone END,
    status = CASE %(decision)s WHEN 'approve' THEN status ELSE 'retracted' END,
    valid_time = CASE %(decision)s WHEN 'approve' THEN tstzrange(lower(valid_time), NULL)
                                   ELSE governance.ended(valid_time) END,
    review_decision_ref = %(request)s,
    review_mode = coalesce(review_mode, %(mode)s),
    decided_at = coalesce(decided_at, statement_timestamp())
WHERE id = ANY (%(ids)s::uuid[])

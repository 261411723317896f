UPDATE governance.axis_assignment
SET status = 'retracted', valid_time = governance.ended(valid_time), review_decision_ref = %(request)s,
    review_mode = 'batch', decided_at = statement_timestamp()
WHERE node_ref = ANY (%(codes)s) AND status = 'active' AND zone <> 'approved'

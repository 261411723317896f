-- The audit entry of a batch names its token.
UPDATE governance.axis_assignment a SET submitted_by_id = t.created_by_id
FROM governance.api_token t
JOIN governance.audit_event e ON e.action = 'assignment.propose' AND e.channel = 'api' AND e.subject = t.prefix
JOIN governance.review_historicalassignment h ON h.history_event_id = e.id AND h.history_type = '+'
WHERE t.created_by_id IS NOT NULL AND a.id = h.id AND a.submitted_by_id IS NULL
  AND a.status = 'active' AND a.zone <> 'approved';

-- A request names only its agent, so its maker is known where one person made all the tokens that could have filed it.
WITH made AS (
    SELECT m.request_id, min(t.created_by_id) AS maker_id
    FROM governance.council_motion m
    JOIN governance.api_token t ON t.agent_name = m.proposer AND 'topics' = ANY (t.scopes)
     AND m.filed_at BETWEEN t.created_at AND least(t.expires_at, t.revoked_at)
    WHERE m.outcome = 'open' AND m.proposer_id IS NULL
    GROUP BY m.request_id HAVING count(DISTINCT t.created_by_id) = 1 AND count(t.created_by_id) = count(*)
), noted AS (
    UPDATE governance.council_motion m SET proposer_id = made.maker_id FROM made WHERE m.request_id = made.request_id
)
UPDATE governance.topics_proposedtopic p SET proposer_id = made.maker_id FROM made WHERE p.motion_id = made.request_id;

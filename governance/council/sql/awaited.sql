-- Pairs each open request with the people whose approval it can still use. `voters.vote_blocker` has the same rules.
-- The host's tables are only probed by key, from a subquery that the planner cannot turn into a join.
SELECT m.request_id, s.user_id
FROM governance.council_motion m
JOIN governance.council_seat s ON s.active AND s.user_id IS NOT NULL
WHERE m.outcome = 'open' AND m.expires_at > statement_timestamp()
  AND (%(user)s::integer IS NULL OR s.user_id = %(user)s)
  AND (%(request)s::integer IS NULL OR m.request_id = %(request)s)
  AND s.user_id IS DISTINCT FROM m.proposer_id AND lower(s.name) <> lower(m.proposer)
  AND m.recused <> 'user:' || s.user_id
  AND (s.sponsor_id = m.proposer_id AND s.given_at > m.filed_at) IS NOT TRUE
  AND (SELECT r.status IN ('pending', 'approved')
              AND (s.kind = 'president' OR m.other_seats > 0 OR EXISTS (
                   SELECT FROM public.apr_action_types t JOIN governance.council_quorumpolicy p USING (risk_level)
                   WHERE t.action_code = r.proposed_action_code AND p.other_seats > 0))
       FROM public.approval_requests r WHERE r.id = m.request_id)
  AND (SELECT count(*) = 0 FROM public.apr_approvals v, governance.auth_user u
       WHERE v.apr_id = m.request_id AND u.id = s.user_id
         AND (lower(v.approver) IN (lower(s.name), lower(u.username), 'user:' || lower(u.username))
              OR s.kind = 'president' AND v.approver_type = 'human' AND strpos(lower(v.approver), 'president') > 0
                 AND NOT EXISTS (SELECT FROM governance.council_seat WHERE lower(name) = lower(v.approver))))

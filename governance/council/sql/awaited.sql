-- Pairs each open request with the people whose approval it can still use. `voters.vote_blocker` has the same rules.
-- The host's tables are only probed by key, from a subquery that the planner cannot turn into a join.
SELECT m.request_id, s.user_id
FROM governance.council_motion m
JOIN governance.council_seat s ON s.active AND s.user_id IS NOT NULL
WHERE m.outcome = 'open' AND m.expires_at > statement_timestamp()
  AND (%(user)s::integer IS NULL OR s.user_id = %(user)s)
  AND (%(request)s::integer IS NULL OR m.request_id = %(request)s)
  AND (s.user_id IS DISTINCT FROM m.proposer_id AND governance.name_key(s.name) <> governance.name_key(m.proposer)
       OR s.user_id = m.proposer_id AND m.kind = ANY (%(lone_kinds)s)
          AND (SELECT count(*) = 1 FROM governance.council_seat WHERE active AND user_id IS NOT NULL)
          AND obj_description(to_regclass('public.birth_registry'), 'pg_class') = %(standalone)s)
  AND m.recused <> 'user:' || s.user_id
  AND (s.sponsor_id = m.proposer_id AND s.given_at > m.filed_at) IS NOT TRUE
  AND (SELECT r.status IN ('pending', 'approved')
              AND (s.kind = 'president' OR s.user_id = m.proposer_id OR m.other_seats > 0 OR EXISTS (
                   SELECT FROM public.apr_action_types t JOIN governance.council_quorumpolicy p USING (risk_level)
                   WHERE t.action_code = r.proposed_action_code AND p.other_seats > 0))
       FROM public.approval_requests r WHERE r.id = m.request_id)
  AND (SELECT count(*) = 0 FROM public.apr_approvals v, governance.auth_user u
       WHERE v.apr_id = m.request_id AND u.id = s.user_id
         AND (governance.name_key(v.approver) IN (governance.name_key(s.name), governance.name_key(u.username),
                                                  governance.name_key('user:' || u.username))
              OR s.kind = 'president' AND v.approver_type = 'human'
                 AND strpos(governance.name_key(v.approver), 'president') > 0
                 AND NOT EXISTS (SELECT FROM governance.council_seat
                                 WHERE governance.name_key(name) = governance.name_key(v.approver))))

-- A question stays open until its colleague writes on the same subject, or the subject is decided.
-- OFFSET 0 keeps each test one index probe, and || '' leaves only the entity's index to serve it.
SELECT n.*
FROM (SELECT * FROM governance.review_remark WHERE asked_id = %(user)s ORDER BY id DESC LIMIT %(most)s) n
WHERE NOT EXISTS (SELECT FROM governance.review_remark reply
                  WHERE (reply.entity_code, reply.node_code, reply.request_code)
                        = (n.entity_code, n.node_code, n.request_code)
                    AND reply.id > n.id AND reply.author_id = n.asked_id OFFSET 0)
  AND (NOT n.on_candidate OR EXISTS (SELECT FROM governance.axis_assignment a
                                     WHERE (a.entity_code, a.node_ref) = (n.entity_code, n.node_code)
                                       AND a.zone || '' = 'candidate' AND a.status || '' = 'active' OFFSET 0))
  AND (n.open_motion_id IS NULL OR EXISTS (SELECT FROM governance.council_motion m
                                           WHERE m.request_id = n.open_motion_id AND m.outcome = 'open' OFFSET 0))
ORDER BY n.id DESC

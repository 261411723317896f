-- On each subject that this person wrote about lately: the last note, if someone else wrote it.
SELECT last.*
FROM (SELECT DISTINCT entity_code, node_code, request_code
      FROM (SELECT * FROM governance.review_remark WHERE author_id = %(user)s ORDER BY id DESC LIMIT %(most)s) recent) mine
CROSS JOIN LATERAL (
    SELECT * FROM governance.review_remark n
    WHERE (n.entity_code, n.node_code, n.request_code) = (mine.entity_code, mine.node_code, mine.request_code)
    ORDER BY n.id DESC LIMIT 1) last
WHERE last.author_id <> %(user)s
ORDER BY last.id DESC

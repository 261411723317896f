-- A vote is for one revision. It is void once that is superseded, or edited in place.
-- + 0 leaves only the index on the entity: an import's entry may have a million rows.
SELECT h.history_event_id AS event_id, v.reviewer, h.node_ref
FROM governance.review_historicalassignment h
JOIN governance.review_endorsement v ON v.assignment_id = h.id AND v.decision = 'approve'
WHERE h.entity_code = ANY (%(codes)s) AND h.history_event_id + 0 = ANY (%(events)s::bigint[])
  AND h.zone = 'candidate' AND h.history_type = '~'
  AND CASE WHEN h.status = 'superseded' THEN v.revision = h.revision
           ELSE h.history_channel = 'sql' AND h.revision > v.revision
                AND v.revision = (SELECT revision FROM governance.review_historicalassignment
                                  WHERE id = h.id AND history_id < h.history_id ORDER BY history_id DESC LIMIT 1) END
ORDER BY v.id

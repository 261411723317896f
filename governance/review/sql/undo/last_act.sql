-- The latest act of this person's present sign-in, with what it takes to put it in words.
SELECT to_json(act) AS act,
       (SELECT to_json(a) FROM (SELECT id, entity_collection, entity_code, entity_title, node_ref AS node_id
                                FROM governance.axis_assignment WHERE id = act.assignment_id) a) AS assignment,
       (SELECT to_json(t) FROM (SELECT t.id, t.code, t.name, t.name_en
                                FROM governance.axis_assignment a JOIN public.taxonomy t ON t.code = a.node_ref
                                WHERE a.id = act.assignment_id) t) AS topic
FROM (SELECT * FROM governance.review_act
      WHERE reviewer_id = %(user)s
        AND signed_in_at = (SELECT coalesce(last_login, date_joined) FROM governance.auth_user WHERE id = %(user)s)
      ORDER BY id DESC LIMIT 1) act

-- Few candidates have notes or other proposers, so the card asks for those only where there are some.
SELECT confidence_threshold AS threshold, label_limit,
       (SELECT terms FROM governance.host_topicdetail WHERE code = %(node)s) AS topic_terms,
       EXISTS (SELECT FROM governance.review_remark WHERE entity_code = %(entity)s AND node_code = %(node)s) AS has_notes,
       EXISTS (SELECT FROM governance.review_support
               WHERE axis_code = %(axis)s AND entity_code = %(entity)s AND node_ref = %(node)s) AS has_supporters
FROM governance.axis_rules WHERE axis_code = %(axis)s

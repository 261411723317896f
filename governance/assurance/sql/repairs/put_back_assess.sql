-- An entity that was over its limit before the removal may be so again, but not if it has gained a label since.
SELECT h.history_id, h.entity_code, h.label_code,
       CASE WHEN held.present THEN 'present'
            WHEN t.status IS DISTINCT FROM 'active' THEN 'topic_gone'
            WHEN held.gained AND x.label_limit > 0
                 AND held.labels + row_number() OVER (PARTITION BY h.entity_code, t.facet_id, held.present
                                                      ORDER BY h.history_id) > x.label_limit THEN 'full' END AS blocker
FROM governance.audit_historicallabel h
LEFT JOIN public.taxonomy t ON t.code = h.label_code
LEFT JOIN public.taxonomy_facets f ON f.id = t.facet_id
LEFT JOIN (SELECT facet_code, min(nullif(label_limit, 0)) AS label_limit FROM governance.axis_rules
           WHERE in_force GROUP BY facet_code) x ON x.facet_code = f.code
CROSS JOIN LATERAL (
    SELECT count(*) AS labels, coalesce(bool_or(l.label_code = h.label_code), false) AS present, bool_or(l.id > h.id) AS gained
    FROM public.entity_labels l JOIN public.taxonomy n ON n.code = l.label_code
    WHERE l.entity_code = h.entity_code AND n.facet_id = t.facet_id) held
WHERE h.history_event_id = %(event)s AND h.history_type = '-'
ORDER BY h.history_id

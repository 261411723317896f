WITH later AS (
    -- Of several changes to one column, the earliest is aggregated last, and so is the one that stays.
    SELECT h.id, bool_or(h.history_type = '+') AS added,
           jsonb_object_agg(was.key, was.value ORDER BY h.history_id DESC) FILTER (WHERE was.key IS NOT NULL) AS was
    FROM governance.audit_historicalnode h LEFT JOIN jsonb_each(h.history_before) was ON true
    WHERE h.history_date > %(moment)s
    GROUP BY h.id
)
SELECT t.id, t.code, t.name AS name_today, t.name_en AS name_en_today,
       CASE WHEN was ? 'name' THEN was ->> 'name' ELSE t.name END AS name,
       CASE WHEN was ? 'name_en' THEN was ->> 'name_en' ELSE t.name_en END AS name_en,
       CASE WHEN was ? 'status' THEN was ->> 'status' ELSE t.status END AS status,
       CASE WHEN was ? 'parent_id' THEN (was ->> 'parent_id')::bigint ELSE t.parent_id END AS parent_id
FROM public.taxonomy t
JOIN public.taxonomy_facets f ON f.id = t.facet_id AND f.code = %(facet)s
LEFT JOIN later ON later.id = t.id
WHERE later.added IS NOT TRUE AND ((to_jsonb(t) ->> 'date_created')::timestamptz > %(moment)s) IS NOT TRUE
ORDER BY t.code

-- The graph of "contains" is the truth. The tree follows one container of each unit: the primary, if it names one.
WITH live AS (
    SELECT id, parent_or_container_ref AS primary_id FROM public.information_unit WHERE deleted_at IS NULL
), graph AS (
    SELECT target_unit_id AS id, array_agg(DISTINCT source_unit_id) AS containers
    FROM public.iu_relation r JOIN live container ON container.id = r.source_unit_id
    WHERE relation_type = 'contains' AND relation_status = 'active' AND coalesce(valid_time @> now(), true)
    GROUP BY 1
), judged AS (
    SELECT u.id, p.parent_id, g.containers,
           CASE WHEN p.unit_id IS NULL THEN CASE WHEN g.id IS NOT NULL THEN 'path_missing' END
                WHEN NOT coalesce(p.parent_id = ANY (g.containers), p.parent_id IS NULL AND g.id IS NULL)
                    THEN 'parent_not_in_graph'
                WHEN u.primary_id IS NOT NULL AND u.primary_id IS DISTINCT FROM p.parent_id THEN 'parent_not_primary'
                WHEN p.parent_id IS NOT NULL AND above.unit_id IS NULL THEN 'parent_has_no_path'
                WHEN (p.path_ids, p.depth, p.root_unit_id) IS DISTINCT FROM
                     (above.path_ids || u.id, coalesce(above.depth + 1, 0), coalesce(above.root_unit_id, u.id))
                    THEN 'path_out_of_date' END AS fault
    FROM live u
    LEFT JOIN graph g USING (id)
    LEFT JOIN public.iu_tree_path p ON p.unit_id = u.id
    LEFT JOIN public.iu_tree_path above ON above.unit_id = p.parent_id
)
SELECT id::text AS key, 'information_unit' AS entity_collection, 'information_unit::' || id AS entity_code,
       fault, parent_id AS parent_in_tree, containers AS containers_in_graph
FROM judged WHERE fault IS NOT NULL

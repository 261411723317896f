-- Finds gaps as fn_iu_reconstruct_source does, but in one pass: that function may scan every unit for each document.
WITH placed AS (
    SELECT id, doc_code, canonical_address, sort_order,
           sort_order::bigint - lag(sort_order, 1, 0) OVER (PARTITION BY doc_code ORDER BY sort_order, id) - 1 AS gap
    FROM public.information_unit
    WHERE doc_code IS NOT NULL AND deleted_at IS NULL
)
SELECT doc_code AS key, 'information_unit' AS entity_collection,
       'information_unit::' || (array_agg(id ORDER BY sort_order))[1] AS entity_code,
       doc_code AS document, sum(gap) AS missing_positions,
       (array_agg(canonical_address ORDER BY sort_order))[:20] AS gaps_before
FROM placed WHERE gap > 0 GROUP BY doc_code

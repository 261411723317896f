WITH nearest AS MATERIALIZED (
    SELECT id, queue_rank, entity_collection, entity_code, review_mode IN ('single', 'sheet') AS seen,
           zone = 'approved' AND status = 'active' AS stands
    FROM governance.axis_assignment WHERE node_ref = %(topic)s ORDER BY queue_rank DESC, id DESC LIMIT %(most)s
), examples AS (
    SELECT * FROM nearest WHERE stands ORDER BY seen IS TRUE DESC, queue_rank DESC, id DESC LIMIT %(shown)s
)
SELECT count(*) AS read, count(*) FILTER (WHERE seen) AS reviewed, count(*) FILTER (WHERE seen AND stands) AS approved,
       ARRAY(SELECT entity_collection FROM examples) AS collections, ARRAY(SELECT entity_code FROM examples) AS codes
FROM nearest

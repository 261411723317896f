-- The births behind one figure, from a position on. Every block that is read yields at least one.
WITH blocks AS MATERIALIZED (
    SELECT b.block, b.birth_ids FROM governance.coverage_block b
    WHERE (b.axis_code, b.collection, b.composition_level, b.cover)
          = (%(block_axis)s, %(collection)s, %(level)s, %(block_cover)s)
      AND b.block >= %(block)s
      AND (b.cover <> 'all' OR b.size > (
          SELECT coalesce(sum(h.size), 0) FROM governance.coverage_block h
          WHERE (h.axis_code, h.collection, h.composition_level, h.block)
                = (%(axis)s, b.collection, b.composition_level, b.block)))
    ORDER BY b.block LIMIT %(most)s + 1
)
SELECT b.block, member.id
FROM (SELECT * FROM blocks ORDER BY block) b, LATERAL (
    SELECT id FROM (
        SELECT unnest(b.birth_ids) AS id
        EXCEPT
        SELECT unnest(h.birth_ids) FROM governance.coverage_block h
        WHERE %(block_cover)s = 'all' AND (h.axis_code, h.collection, h.composition_level, h.block)
                                          = (%(axis)s, %(collection)s, %(level)s, b.block)) ids
    WHERE (b.block, id) > (%(block)s, %(id)s)) member
ORDER BY b.block, member.id
LIMIT %(most)s

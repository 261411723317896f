-- The fingerprint hashes one line for each unit, in order: its position, address and the SHA-256 of its text.
-- The address settles ties, which the host's function leaves to chance.
WITH placed AS MATERIALIZED (
    SELECT row_number() OVER (ORDER BY source_position) AS position, r.*
    FROM public.fn_iu_reconstruct_source(%(document)s) r
), lines AS (
    SELECT p.sort_order, p.canonical_address, p.gap_before,
           format(E'%%s\t%%s\t%%s\n', p.sort_order, p.canonical_address,
                  encode(sha256(convert_to(coalesce(({text}), ''), 'UTF8')), 'hex')) AS line
    FROM placed p LEFT JOIN public.information_unit e ON e.id = p.iu_id
), shown AS (
    SELECT p.position, p.iu_id, p.canonical_address, p.depth, p.gap_before, e.identity_profile ->> 'title' AS title,
           ({text}) AS body
    FROM placed p LEFT JOIN public.information_unit e ON e.id = p.iu_id
    WHERE p.position > %(after)s AND p.position <= %(after)s::bigint + %(size)s
)
SELECT count(*) AS size, count(*) FILTER (WHERE gap_before > 0) AS gaps,
       encode(sha256(convert_to(string_agg(line, '' ORDER BY sort_order, canonical_address COLLATE "C"), 'UTF8')), 'hex')
           AS fingerprint,
       (SELECT json_agg(shown ORDER BY position) FROM shown) AS sections
FROM lines

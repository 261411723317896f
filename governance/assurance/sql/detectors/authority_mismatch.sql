-- Under a lifecycle that implies no authority, either word of the vocabulary will do.
SELECT id::text AS key, canonical_address AS address, lifecycle_status AS lifecycle, authority, expected
FROM public.tac_logical_unit
CROSS JOIN LATERAL (SELECT CASE WHEN lifecycle_status = 'draft_only' THEN 'draft'
                                WHEN lifecycle_status IN ('active', 'retired') THEN 'enacted' END AS expected) implied
WHERE coalesce(authority = expected, authority IN ('draft', 'enacted')) IS NOT TRUE

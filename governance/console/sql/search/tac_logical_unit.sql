SELECT id AS key, identity_profile ->> 'title' AS name, canonical_address AS code, NULL AS state
FROM public.tac_logical_unit ORDER BY canonical_address

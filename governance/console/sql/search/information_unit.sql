SELECT 'information_unit::' || id AS key, identity_profile ->> 'title' AS name, canonical_address AS code,
       CASE WHEN deleted_at IS NOT NULL THEN 'deleted' END AS state
FROM public.information_unit

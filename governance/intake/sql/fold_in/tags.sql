SELECT 'iu_metadata_tag' AS origin, t.id::text AS id, t.tag_key::text AS tag_key,
       'information_unit' AS entity_collection, 'information_unit::' || t.iu_id AS entity_code,
       t.confidence::numeric AS confidence, t.enrichment_source::text AS method
FROM public.iu_metadata_tag t
WHERE t.iu_id IS NOT NULL AND starts_with(t.tag_key, %(prefix)s)

INSERT INTO governance.enrichment_worklist (birth_id, source)
SELECT b.id, %(state)s FROM public.birth_registry b
WHERE b.collection_name = ANY (%(collections)s) AND {wanted}

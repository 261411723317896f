UPDATE governance.identity_collectioncount c
SET enriched = c.enriched + batch.size, pending = greatest(c.pending - batch.size, 0)
FROM (SELECT b.collection_name, count(*) AS size
      FROM governance.enrichment_worklist w JOIN public.birth_registry b ON b.id = w.birth_id
      WHERE w.birth_id BETWEEN %(first)s AND %(last)s AND b.id BETWEEN %(first)s AND %(last)s AND {pending}
      GROUP BY 1) batch
WHERE c.collection = batch.collection_name

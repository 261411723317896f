-- One pass over the births. A registered collection with none gets a row too.
SELECT collection_name AS collection, r.collection_name IS NOT NULL AS registered,
       coalesce(total - pending, 0) AS enriched, coalesce(pending, 0) AS pending, last_birth_id,
       coalesce(empty_addresses, 0) AS empty_addresses, coalesce(unknown_owners, 0) AS unknown_owners
FROM (SELECT collection_name, count(*) AS total, count(*) FILTER (WHERE {pending}) AS pending,
             count(*) FILTER (WHERE coalesce(canonical_address, '') = '') AS empty_addresses,
             count(*) FILTER (WHERE coalesce(owner, '') IN ('', %(unknown)s)) AS unknown_owners,
             max(id) AS last_birth_id
      FROM public.birth_registry b GROUP BY 1) births
FULL JOIN public.collection_registry r USING (collection_name)
WHERE collection_name IS NOT NULL

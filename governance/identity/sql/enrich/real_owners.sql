-- The owners of born axes and topics, whose own rows name none. A row of the host's ownership table comes first.
SELECT DISTINCT ON (b.id) b.id, named.owner, named.origin, b.collection_name, b.owner AS held,
       b.jsonb_profile -> 'owner_resolution_trace' AS trace
FROM (SELECT 'axis_registry', code, owner, 'axis', 0::bigint FROM unnest(%(axes)s::text[], %(owners)s::text[]) x (code, owner)
      UNION ALL
      SELECT 'taxonomy', t.code, x.owner, 'axis', 0
      FROM unnest(%(facets)s::text[], %(owners)s::text[]) x (facet, owner)
      JOIN public.taxonomy_facets f ON f.code = x.facet JOIN public.taxonomy t ON t.facet_id = f.id
      {recorded}) named (collection, code, owner, origin, newest)
JOIN public.birth_registry b ON b.entity_code = named.code AND b.collection_name = named.collection
ORDER BY b.id, named.newest DESC, named.owner

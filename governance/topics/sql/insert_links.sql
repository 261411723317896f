-- OFFSET 0 keeps each end a probe by code. Just after a big import a join would loop over the whole taxonomy.
INSERT INTO public.universal_edges (source_collection, source_id, source_code, target_collection, target_id, target_code,
                                    edge_type, valid_time, provenance)
SELECT 'taxonomy', s.id, s.code, 'taxonomy', t.id, t.code, link ->> 2, tstzrange(now(), NULL), %(provenance)s::jsonb
FROM jsonb_array_elements(%(links)s::jsonb) link,
     LATERAL (SELECT id, code FROM public.taxonomy WHERE code = link ->> 0 OFFSET 0) s,
     LATERAL (SELECT id, code FROM public.taxonomy WHERE code = link ->> 1 AND status IN ('active', 'deprecated') OFFSET 0) t
RETURNING *

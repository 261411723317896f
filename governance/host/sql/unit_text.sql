SELECT v.body FROM public.unit_version v WHERE v.unit_id = e.id
ORDER BY v.id IS NOT DISTINCT FROM e.version_anchor_ref DESC, v.version_seq DESC LIMIT 1

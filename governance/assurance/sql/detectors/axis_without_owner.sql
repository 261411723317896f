-- A draft may name only its governing body; it needs the owner by the time it is active.
SELECT axis_code AS key, axis_code
FROM public.axis_registry
WHERE lifecycle_status <> 'retire' AND coalesce(btrim(owner_scope_ref), '') = ''
  AND (lifecycle_status IN ('active', 'deprecate') OR coalesce(btrim(owner_governance_ref), '') = '')

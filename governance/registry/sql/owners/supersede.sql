UPDATE public.governance_object_ownership SET lifecycle_status = 'superseded', effective_to = now()
WHERE object_type = ANY (%(types)s) AND object_ref = ANY (%(codes)s) AND scope IN (%(scope)s, %(earlier_scope)s)
  AND owner_kind = 'accountable' AND lifecycle_status = 'active' AND (scope, owner_gov_code) <> (%(scope)s, %(owner)s)
RETURNING *

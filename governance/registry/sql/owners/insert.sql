-- EXCEPT and a full join are never nested loops, which would read the growing table again for each code.
WITH held AS MATERIALIZED (
    SELECT id, object_ref::text AS code, scope, lifecycle_status, effective_to FROM public.governance_object_ownership
    WHERE object_type = ANY (%(types)s) AND object_ref = ANY (%(codes)s) AND owner_kind = 'accountable'
), unowned AS (
    SELECT unnest(%(codes)s::text[]) AS code
    EXCEPT SELECT code FROM held WHERE scope = %(scope)s AND lifecycle_status = 'active'
), replaced AS (
    SELECT code, max(id) AS id FROM held WHERE lifecycle_status = 'superseded' AND effective_to = now() GROUP BY code
), paired AS MATERIALIZED (
    SELECT unowned.code, replaced.id FROM unowned FULL JOIN replaced ON replaced.code = unowned.code
)
INSERT INTO public.governance_object_ownership
    (object_type, object_ref, scope, owner_kind, owner_gov_code, lifecycle_status, approval_ref, supersedes_id, created_by)
SELECT %(type)s, code, %(scope)s, 'accountable', %(owner)s, 'active', %(request)s, id, %(actor)s
FROM paired WHERE code IS NOT NULL ORDER BY code
RETURNING *

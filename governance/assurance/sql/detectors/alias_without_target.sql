-- An alias cannot be deleted, so ending it is what settles the finding.
SELECT alias_id::text AS key, alias_text AS alias, target_unit_id AS missing_unit
FROM cutter_governance.canonical_address_alias a
WHERE (valid_until IS NULL OR valid_until > greatest(now(), valid_from))
  AND NOT EXISTS (SELECT FROM public.tac_logical_unit u WHERE u.id = a.target_unit_id)

UPDATE governance.enrichment_worklist w SET owner = real.owner, owner_column = NULL, owner_origin = real.origin
FROM ({real_owners}) real
WHERE w.birth_id = real.id AND (w.owner IS NULL OR real.origin = 'ownership')

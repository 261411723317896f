-- Births whose owner an earlier run wrote, and is no longer the real one.
SELECT id, collection_name FROM ({real_owners}) real
WHERE held <> owner AND held = trace ->> 'owner' AND trace ->> 'source' <> 'existing'
  AND (origin = 'ownership' OR trace ->> 'source' <> 'row')

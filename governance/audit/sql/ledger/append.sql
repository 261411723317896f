-- Chains a seal to the last one. The hashed text is that of `digests.link`, which checks it.
WITH head AS (SELECT position, hash FROM governance.audit_seal ORDER BY position DESC LIMIT 1),
previous AS (SELECT coalesce((SELECT position FROM head), 0) AS position, coalesce((SELECT hash FROM head), %s) AS hash)
INSERT INTO governance.audit_seal (position, event_id, covers, previous, hash)
SELECT position + 1, %s, %s, hash,
       pg_catalog.encode(pg_catalog.sha256(pg_catalog.convert_to(
           pg_catalog.concat('[', pg_catalog.to_json(hash), ',', %s::text), 'UTF8')), 'hex')
FROM previous

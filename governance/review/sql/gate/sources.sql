-- Where one proposer's lines give a pair from several sources, each further source counts as a proposer of its own.
UPDATE pg_temp.gate_input i SET created_by = left(repeated.source, %(longest)s)
FROM (SELECT ctid AS input, provenance ->> 'source' AS source,
             first_value(provenance ->> 'source') OVER (
                 PARTITION BY entity_code, node_ref, created_by, version
                 ORDER BY provenance ->> 'source' IS NULL, line, ctid) AS first_source
      FROM pg_temp.gate_input
      WHERE (entity_code, node_ref) IN (
          SELECT entity_code, node_ref FROM pg_temp.gate_input GROUP BY 1, 2 HAVING count(*) > 1)) repeated
WHERE i.ctid = repeated.input AND repeated.source <> repeated.first_source AND btrim(repeated.source) <> ''

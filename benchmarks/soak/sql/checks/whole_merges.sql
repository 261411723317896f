-- A merge has its three votes, is applied and has replaced its topic, or none of these. Nothing official stays behind.
WITH merges AS (
    SELECT r.code, r.status = 'applied' AS applied, m.target AS source,
           (SELECT count(*) FROM public.apr_approvals v WHERE v.apr_id = r.id) >= 3 AS passed
    FROM public.approval_requests r JOIN governance.council_motion m ON m.request_id = r.id
    WHERE m.kind = 'topic_merge'
)
SELECT format('Merge %s: passed %s, applied %s', code, passed, applied) FROM merges WHERE passed <> applied
UNION ALL
SELECT format('Topic %s is %s, which its merges do not bear out', code, status) FROM public.taxonomy t
WHERE (status = 'deprecated' AND replaced_by IS NOT NULL) <> EXISTS (SELECT FROM merges WHERE source = t.code AND applied)
UNION ALL
SELECT format('Merged topic %s keeps a label or an approved row', code) FROM public.taxonomy t
WHERE replaced_by IS NOT NULL
  AND (EXISTS (SELECT FROM public.entity_labels WHERE label_code = t.code)
       OR EXISTS (SELECT FROM governance.axis_assignment WHERE node_ref = t.code AND zone = 'approved' AND status = 'active'))

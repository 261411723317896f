INSERT INTO governance.topics_proposedtopic ({columns})
SELECT {columns} FROM jsonb_populate_recordset(NULL::governance.topics_proposedtopic, %s::jsonb)
ON CONFLICT (code) DO UPDATE SET ({columns}) = ({excluded})

SELECT sample_id, assignment_id, mark FROM governance.sample_marks WHERE drawn AND sample_id = ANY (%s::bigint[])

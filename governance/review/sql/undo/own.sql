SELECT EXISTS (
    SELECT FROM pg_temp.undoing u JOIN governance.axis_assignment a USING (id)
    WHERE a.submitted_by_id = %(user)s
       OR governance.name_key(a.created_by) = ANY (ARRAY(SELECT governance.name_key(unnest(%(names)s::text[])))))

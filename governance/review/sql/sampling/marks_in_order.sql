SELECT assignment_id, mark FROM governance.sample_marks
WHERE sample_id = %(sample)s AND position > %(after)s AND position <= %(last)s
ORDER BY position

-- Each entry's rows are read in turn and in order, so the whole export needs no sort.
SELECT entry.*, written.*
FROM ({entries}) entry (id), LATERAL ({tables}) written

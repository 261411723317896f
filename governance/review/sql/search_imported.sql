-- OFFSET 0 prevents folding each title again for every word.
SELECT code
FROM (SELECT code, governance.fold(concat_ws(' ', title, code)) AS words FROM public.entities OFFSET 0) imported
WHERE NOT EXISTS (SELECT FROM unnest(%(words)s::text[]) word WHERE strpos(words, word) = 0)
LIMIT %(most)s

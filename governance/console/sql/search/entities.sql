SELECT code AS key, title AS name, code, NULL AS state FROM public.entities

SELECT collection, code, coalesce(title, '') AS title, CASE WHEN %(with_text)s THEN coalesce(body, '') ELSE '' END AS text
FROM public.entities WHERE code = ANY (%(codes)s)

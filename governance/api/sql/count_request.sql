-- The database's clock is used, since instances' clocks differ.
INSERT INTO governance.api_usage AS u (token_id, minute_from, requests, last_used_at)
VALUES (%(token)s, now(), 1, now())
ON CONFLICT (token_id) DO UPDATE
SET minute_from = CASE WHEN u.minute_from > now() - interval '1 minute' THEN u.minute_from ELSE now() END,
    requests = CASE WHEN u.minute_from > now() - interval '1 minute' THEN u.requests + 1 ELSE 1 END,
    last_used_at = now()
RETURNING requests, least(60, ceil(extract(epoch FROM minute_from + interval '1 minute' - now())))::integer AS seconds_left

SELECT p.time_zone, coalesce(p.session_generation, 0) AS generation,
       (SELECT a.id FROM governance.mfa_authenticator a WHERE a.user_id = me.id AND a.type = 'totp' LIMIT 1) AS device
FROM (SELECT %s::integer AS id) me
LEFT JOIN governance.accounts_preference p ON p.user_id = me.id

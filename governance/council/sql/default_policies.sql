INSERT INTO governance.council_quorumpolicy (risk_level, needs_president, other_seats, counts_ai, expires_after_days)
VALUES ('low', false, 1, false, 30), ('medium', true, 0, false, 30), ('high', true, 2, true, 30)
ON CONFLICT DO NOTHING

INSERT INTO governance.council_removalpolicy (id, labels_a_day) VALUES (1, 20) ON CONFLICT DO NOTHING

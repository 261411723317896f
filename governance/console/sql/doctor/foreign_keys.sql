-- The keys from the console's assignments. One counts only while it is valid and all its triggers fire.
SELECT k.conname AS name, k.convalidated AND NOT EXISTS (
           SELECT FROM pg_trigger t WHERE t.tgconstraint = k.oid AND t.tgenabled NOT IN ('O', 'A')) AS enforced,
       target.relnamespace::regnamespace || '.' || target.relname AS target
FROM pg_constraint k JOIN pg_class c ON c.oid = k.conrelid JOIN pg_class target ON target.oid = k.confrelid
WHERE c.relnamespace = to_regnamespace('governance') AND c.relname = 'axis_assignment' AND k.contype = 'f'

-- Adds the entities numbered above `births_from`, with their rows, and the labels above `labels_from`.
DO $$ BEGIN
    FOR part IN 0..139 LOOP
        EXECUTE format('INSERT INTO public.%%I SELECT n, ''Record '' || n, CASE WHEN mod(n, 3) = 0 THEN ''team:own'' END'
                       ' FROM generate_series($1, $2, 140) n WHERE n > $3', 'bulk_' || part)
        USING part, %(births)s, %(births_from)s;
    END LOOP;
END $$;
INSERT INTO birth_registry (entity_code, collection_name, species_code, composition_level, born_at, governance_role)
SELECT 'bulk_' || mod(n, 140) || '::' || n, 'bulk_' || mod(n, 140), 'species_' || mod(n, 30), 'atom',
       now() - n * interval '1 second', 'observed'
FROM generate_series(%(births_from)s + 1, %(births)s) n;
INSERT INTO entity_labels (entity_code, label_code, assigned_by, assigned_at)
SELECT 'bulk_' || mod(n, 140) || '::' || n, 'F-' || mod(n, 4), 'rule', now()
FROM generate_series(%(labels_from)s + 1, %(labels)s) n;

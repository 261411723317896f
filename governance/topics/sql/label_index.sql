SELECT EXISTS (SELECT FROM pg_index i JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = i.indkey[0]
               WHERE i.indrelid = 'public.entity_labels'::regclass AND a.attname = 'label_code'
                 AND i.indisvalid AND i.indpred IS NULL)

-- 16 hex digits for the title, then 32 for the text, so that a reader can tell which of them changed.
CREATE OR REPLACE FUNCTION governance.fingerprint_of(title text, body text) RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
RETURN left(encode(sha256(convert_to(coalesce(title, ''), 'UTF8')), 'hex'), 16)
       || left(encode(sha256(convert_to(coalesce(body, ''), 'UTF8')), 'hex'), 32);

-- The columns of a host table and their types. NULL if there is no such table, or the caller may not read it.
CREATE OR REPLACE FUNCTION governance.readable_columns(table_name text) RETURNS jsonb
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT jsonb_object_agg(a.attname, a.atttypid::regtype::text)
            FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
            WHERE c.relnamespace = 'public'::regnamespace AND c.relname = table_name::name COLLATE "C"
              AND c.relkind IN ('r', 'p') AND has_table_privilege(c.oid, 'SELECT'));
END $$;

-- How to read a collection's entities, as pieces of SQL in which `w.code` is the entity's code and `e` its row.
-- `should_exist` says whether finding no row proves that it is gone. `body` is NULL if the text cannot be read.
CREATE OR REPLACE FUNCTION governance.entity_source(
    collection text, OUT joined text, OUT is_found text, OUT should_exist text, OUT title text, OUT address text,
    OUT body text, OUT gone text)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    columns constant jsonb := governance.readable_columns(collection);
    prefix constant text := collection || '::';
    code_column text;
    key_column text;
    key_type text;
    key_value text := 'w.code';
BEGIN
    SELECT '', 'false', 'false', 'NULL', 'NULL', 'NULL', 'NULL'
    INTO joined, is_found, should_exist, title, address, body, gone;
    IF columns IS NULL THEN
        RETURN;
    END IF;
    SELECT to_jsonb(r) ->> 'birth_code_column' INTO code_column
    FROM public.collection_registry r WHERE r.collection_name = collection COLLATE "default";
    key_column := coalesce(code_column, 'id');
    key_type := columns ->> key_column;
    should_exist := format('NOT starts_with(w.code, %L)', prefix);
    IF code_column IS NULL THEN
        should_exist := format('starts_with(w.code, %L)', prefix);
        key_value := format('CASE WHEN %s THEN substr(w.code, %s) ELSE w.code END', should_exist, length(prefix) + 1);
    END IF;
    IF key_type IN ('smallint', 'integer', 'bigint', 'uuid') THEN
        key_value := format('CASE WHEN pg_input_is_valid(%1$s, %2$L) THEN (%1$s)::%2$s END', key_value, key_type);
    ELSIF key_type IS NULL OR key_type NOT IN ('text', 'character varying', 'character') THEN
        should_exist := 'false';
        RETURN;
    END IF;
    joined := format('LEFT JOIN public.%I e ON e.%I = %s', collection, key_column, key_value);
    is_found := format('e.%I IS NOT NULL', key_column);
    -- A row that a policy hides is not thereby deleted.
    should_exist := CASE WHEN row_security_active(format('public.%I', collection)) THEN 'false'
                         ELSE format('%s AND %s IS NOT NULL', should_exist, key_value) END;

    title := coalesce((SELECT format('e.%I::text', name) FROM unnest('{title,name,axis_name,collection_name}'::text[]) name
                       WHERE columns ? name LIMIT 1), 'NULL');
    IF columns ->> 'identity_profile' IN ('json', 'jsonb') THEN
        title := format('coalesce(e.identity_profile ->> ''title'', %s)', title);
    END IF;
    address := CASE WHEN columns ? 'canonical_address' THEN 'e.canonical_address::text' ELSE 'NULL' END;
    body := coalesce((SELECT format('e.%I::text', name) FROM unnest('{body,text,description}'::text[]) name
                      WHERE columns ? name LIMIT 1), 'NULL');
    IF collection = 'information_unit' AND to_regclass('public.unit_version') IS NOT NULL THEN
        body := CASE WHEN governance.readable_columns('unit_version') ?& '{id,unit_id,body,version_seq}'
                          AND columns ?& '{id,version_anchor_ref}' THEN
            '(SELECT v.body FROM public.unit_version v WHERE v.unit_id = e.id'
            ' ORDER BY v.id IS NOT DISTINCT FROM e.version_anchor_ref DESC, v.version_seq DESC LIMIT 1)' END;
    END IF;
    IF columns ? 'lifecycle_status' THEN
        gone := 'CASE WHEN e.lifecycle_status::text = ''retired'' THEN ''retired'' END';
    END IF;
    IF columns ? 'deleted_at' THEN
        gone := format('CASE WHEN e.deleted_at IS NOT NULL THEN ''deleted'' ELSE %s END', gone);
    END IF;
END $$;

-- What each collection's own table says of these entities. A code that names several rows comes once for each.
-- Each collection's statement is planned anew, which costs more than running it, so it does as little as it can.
CREATE OR REPLACE FUNCTION governance.entities_in_tables(collections text[], codes text[], with_body boolean)
RETURNS TABLE (collection text, code text, title text, address text, body text, is_read boolean, gone text)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    wanted record;
    source record;
BEGIN
    FOR wanted IN SELECT k.collection, array_agg(DISTINCT k.code COLLATE "C") AS codes
                  FROM unnest(collections, codes) k (collection, code) WHERE k.code IS NOT NULL GROUP BY 1 LOOP
        source := governance.entity_source(wanted.collection);
        RETURN QUERY EXECUTE format(
            'SELECT $1, w.code, %1$s::text, %2$s::text, %3$s::text, %4$s AND %5$L,'
            '       CASE WHEN %4$s THEN %6$s WHEN %7$s THEN ''missing'' END FROM unnest($2) w (code) %8$s',
            source.title, source.address, CASE WHEN with_body AND source.body IS NOT NULL THEN source.body ELSE 'NULL' END,
            source.is_found, source.body IS NOT NULL, source.gone, source.should_exist, source.joined)
        USING wanted.collection, wanted.codes;
    END LOOP;
END $$;

-- On a standalone host, imported entities of every collection share one table. Another host has none.
CREATE OR REPLACE FUNCTION governance.imported_entities(codes text[])
RETURNS TABLE (collection text, code text, title text, body text)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF has_table_privilege(to_regclass('public.entities'), 'SELECT') AND EXISTS (
        SELECT FROM pg_description WHERE objoid = to_regclass('public.birth_registry') AND objsubid = 0
          AND classoid = 'pg_class'::regclass AND description = 'Created by axis-console setup --standalone.'
    ) THEN
        RETURN QUERY SELECT i.collection::text, i.code::text, i.title, i.body FROM public.entities i
                     WHERE i.code = ANY (codes);
    END IF;
END $$;

-- One row for each distinct pair of collection and code. `reading` is 'title', 'fingerprint' or 'text', and each
-- includes those before it. A fingerprint is NULL where the entity cannot be read. `gone` is 'deleted', 'missing'
-- or 'retired', and NULL for an entity that lives or of which nothing is known.
-- A session keeps these plans. One that was made for a small table must not scan it once it has grown.
CREATE OR REPLACE FUNCTION governance.entity_states(collections text[], codes text[], reading text)
RETURNS TABLE (collection text, code text, title text, address text, body text, fingerprint text, gone text)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET jit = off SET enable_seqscan = off AS $$
BEGIN
    RETURN QUERY
    SELECT e.collection, e.code, coalesce(e.title, ''), coalesce(e.address, ''),
           CASE WHEN reading = 'text' THEN coalesce(e.body, '') ELSE '' END,
           CASE WHEN reading <> 'title' AND e.is_read THEN governance.fingerprint_of(e.title, e.body) END,
           coalesce((SELECT lower(b.status) FROM public.birth_registry b
                     WHERE b.entity_code = e.code AND lower(b.status) IN ('retired', 'deleted') LIMIT 1), e.gone)
    -- In the order of the host's index of births.
    FROM (SELECT DISTINCT ON (own.code COLLATE "C", own.collection COLLATE "C")
                 own.collection, own.code, coalesce(nullif(own.title, ''), imported.title) AS title, own.address,
                 coalesce(own.body, imported.body) AS body, own.is_read OR imported.code IS NOT NULL AS is_read,
                 CASE WHEN imported.code IS NULL THEN own.gone ELSE nullif(own.gone, 'missing') END AS gone
          FROM governance.entities_in_tables(collections, codes, reading <> 'title') own
          LEFT JOIN governance.imported_entities(codes) imported USING (collection, code)
          ORDER BY own.code COLLATE "C", own.collection COLLATE "C") e;
END $$;

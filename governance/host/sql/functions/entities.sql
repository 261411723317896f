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
    gone := format('CASE WHEN %s THEN ''deleted'' WHEN %s THEN ''retired'' END',
                   CASE WHEN columns ? 'deleted_at' THEN 'e.deleted_at IS NOT NULL' ELSE 'false' END,
                   CASE WHEN columns ? 'lifecycle_status' THEN 'e.lifecycle_status::text = ''retired''' ELSE 'false' END);
END $$;

-- One row for each distinct pair of collection and code. `reading` is 'title', 'fingerprint' or 'text', and each
-- includes those before it. A fingerprint is NULL where the entity cannot be read. `gone` is 'deleted', 'missing'
-- or 'retired', and NULL for an entity that lives or of which nothing is known.
CREATE OR REPLACE FUNCTION governance.entity_states(collections text[], codes text[], reading text)
RETURNS TABLE (collection text, code text, title text, address text, body text, fingerprint text, gone text)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
    wanted record;
    source record;
    -- On a standalone host, imported entities of every collection share one table.
    imported text := '(SELECT NULL::text AS code, NULL::text AS collection, NULL::text AS title, NULL::text AS body'
                     ' WHERE false)';
BEGIN
    IF has_table_privilege(to_regclass('public.entities'), 'SELECT') AND EXISTS (
        SELECT FROM pg_description WHERE objoid = to_regclass('public.birth_registry') AND objsubid = 0
          AND classoid = 'pg_class'::regclass AND description = 'Created by axis-console setup --standalone.'
    ) THEN
        imported := 'public.entities';
    END IF;
    FOR wanted IN SELECT k.collection, array_agg(DISTINCT k.code COLLATE "C") AS codes
                  FROM unnest(collections, codes) k (collection, code) WHERE k.code IS NOT NULL GROUP BY 1 LOOP
        source := governance.entity_source(wanted.collection);
        RETURN QUERY EXECUTE format($read$
            SELECT DISTINCT ON (place) $1, code, coalesce(title, ''), coalesce(address, ''),
                   CASE WHEN $3 = 'text' THEN coalesce(body, '') ELSE '' END,
                   CASE WHEN $3 <> 'title' AND is_read THEN governance.fingerprint_of(title, body) END, gone
            FROM (SELECT w.place, w.code, coalesce(nullif(%3$s, ''), i.title) AS title, %4$s::text AS address,
                         CASE WHEN $3 <> 'title' THEN coalesce(%5$s, i.body) END AS body,
                         %2$s AND %6$L OR i.code IS NOT NULL AS is_read,
                         CASE WHEN lower(b.status) IN ('retired', 'deleted') THEN lower(b.status)
                              WHEN %2$s THEN %7$s
                              WHEN %8$s AND i.code IS NULL THEN 'missing' END AS gone
                  FROM unnest($2) WITH ORDINALITY w (code, place)
                  LEFT JOIN public.birth_registry b ON b.entity_code = w.code
                  LEFT JOIN %9$s i ON i.code = w.code AND i.collection = $1
                  %1$s
                  OFFSET 0) stored  -- Prevents reading the text again for each use of `body`.
            $read$, source.joined, source.is_found, source.title, source.address, coalesce(source.body, 'NULL'),
            source.body IS NOT NULL, source.gone, source.should_exist, imported)
        USING wanted.collection, wanted.codes, reading;
    END LOOP;
END $$;

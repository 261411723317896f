-- Compiles node_filter. A name must be a column of the source, and a value becomes a quoted literal.

CREATE OR REPLACE FUNCTION governance.explorer_options(value jsonb, name text, known text[] DEFAULT NULL) RETURNS jsonb
LANGUAGE plpgsql AS $$
BEGIN
    value := coalesce(nullif(value, 'null'), '{}');
    IF jsonb_typeof(value) <> 'object' THEN
        PERFORM governance.explorer_fail('INVALID', '%s must be a JSON object', name);
    END IF;
    PERFORM governance.explorer_fail('INVALID', '%s has no setting "%s"', name, key)
    FROM jsonb_object_keys(value) key WHERE key <> ALL (known) AND known IS NOT NULL;
    RETURN value;
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_has_column(source governance.explorer_object, name text) RETURNS boolean
LANGUAGE sql IMMUTABLE RETURN name = ANY ((source).columns) OR split_part(name, '.', 1) = ANY ((source).columns);

-- The expression for a column, or for "column.key" inside a JSON column.
CREATE OR REPLACE FUNCTION governance.explorer_column(source governance.explorer_object, name text) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    path text[] := string_to_array(name, '.');
BEGIN
    IF name IS NULL THEN
        RETURN 'NULL::text';
    ELSIF name = ANY (source.columns) THEN
        RETURN format('s.%I', name);
    ELSIF governance.explorer_has_column(source, name) IS NOT TRUE THEN
        PERFORM governance.explorer_fail('INVALID', '%s has no column "%s"', source.name, name);
    END IF;
    RETURN format('(to_jsonb(s.%I) #>> %L)', path[1], path[2:]);
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_conditions(source governance.explorer_object, filters jsonb) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    key text;
    value jsonb;
    suffix text;
    subject text;
    choices text[];
    conditions text := 'true';
BEGIN
    FOR key, value IN SELECT * FROM jsonb_each(filters) LOOP
        suffix := CASE WHEN key <> ALL (source.columns) THEN substring(key FROM '(_not_in|_in|_is_null|_starts_with)$') END;
        key := left(key, length(key) - coalesce(length(suffix), 0));
        subject := CASE WHEN (source.name, key) = ('public.taxonomy', 'facet_code')
            THEN '(SELECT f.code FROM public.taxonomy_facets f WHERE f.id = s.facet_id)'
            ELSE governance.explorer_column(source, key) END;
        IF suffix = '_is_null' OR (suffix IS NULL AND value = 'null') THEN
            IF value NOT IN ('true', 'false', 'null') THEN
                PERFORM governance.explorer_fail('INVALID', '"%s_is_null" takes true or false', key);
            END IF;
            conditions := format('%s AND (%s IS NULL) = %L', conditions, subject, value <> 'false');
            CONTINUE;
        END IF;
        IF suffix IS NULL OR (suffix = '_starts_with' AND jsonb_typeof(value) <> 'array') THEN
            value := jsonb_build_array(value);
        END IF;
        IF jsonb_typeof(value) <> 'array' OR value @? 'strict $[*] ? (@.type() like_regex "object|array|null")' THEN
            PERFORM governance.explorer_fail('INVALID', '"%s%s" takes %s', key, suffix,
                CASE WHEN suffix IS NULL THEN 'one plain value' ELSE 'a list of plain values' END);
        END IF;
        choices := ARRAY(SELECT jsonb_array_elements_text(value));
        conditions := format(CASE suffix WHEN '_starts_with' THEN '%s AND %s::text ^@ ANY (%L)'
                                         WHEN '_not_in' THEN '%s AND (%s = ANY (%L)) IS NOT TRUE'
                                         ELSE '%s AND %s = ANY (%L)' END, conditions, subject, choices);
    END LOOP;
    RETURN conditions;
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_first(source governance.explorer_object, VARIADIC names text[]) RETURNS text
LANGUAGE sql IMMUTABLE AS $$
    SELECT name FROM unnest(names) WITH ORDINALITY n (name, place)
    WHERE governance.explorer_has_column(source, name) ORDER BY place LIMIT 1
$$;

-- Which column plays each part: what "map" says, else what the catalog and the usual names suggest.
CREATE OR REPLACE FUNCTION governance.explorer_map(source governance.explorer_object, axis jsonb, given jsonb) RETURNS jsonb
LANGUAGE plpgsql AS $$
DECLARE
    collection jsonb;
    parent text;
    parent_key text;
    map jsonb;
BEGIN
    SELECT to_jsonb(r) INTO collection FROM public.collection_registry r
    WHERE r.collection_name = (SELECT relname::text FROM pg_class
                               WHERE oid = source.id AND relnamespace = 'public'::regnamespace);
    SELECT child.attname, target.attname INTO parent, parent_key FROM pg_constraint k
    JOIN pg_attribute child ON child.attrelid = k.conrelid AND ARRAY[child.attnum] = k.conkey
    JOIN pg_attribute target ON target.attrelid = k.confrelid AND ARRAY[target.attnum] = k.confkey
    WHERE k.contype = 'f' AND k.conrelid = source.id AND k.confrelid = source.id
      AND CASE WHEN given ? 'parent' THEN child.attname = given ->> 'parent' ELSE child.attname ~ 'parent' END
    ORDER BY child.attnum LIMIT 1;

    map := jsonb_build_object(
        'code', governance.explorer_first(source, 'node_code', collection ->> 'birth_code_column', 'code', 'id'),
        'label', governance.explorer_first(source, 'label', 'name', 'title', 'identity_profile.title'),
        'parent', coalesce(parent, governance.explorer_first(source, 'parent_codes', 'parent_code', 'parent_id')),
        'count', governance.explorer_first(source, 'count_value'),
        'status', governance.explorer_first(
            source, split_part(axis ->> 'lifecycle_field', '.', -1), 'status', 'lifecycle_status'),
        'order', governance.explorer_first(source, 'sort_order', 'sort'),
        'group', governance.explorer_first(source, (governance.explorer_policy(axis)).dimension),
        'entity', governance.explorer_first(source, collection ->> 'birth_code_column',
                                            CASE WHEN collection IS NULL THEN 'entity_code' ELSE 'id' END)
    ) || given;
    IF map ->> 'code' IS NULL THEN
        PERFORM governance.explorer_fail('INVALID', 'name the code column of %s in node_filter: %s', source.name,
                                         '{"map": {"code": "..."}}');
    END IF;
    RETURN jsonb_build_object(
        'key', coalesce(parent_key, CASE WHEN map ->> 'parent' LIKE '%\_id' THEN governance.explorer_first(source, 'id') END,
                        map ->> 'code'),
        'entity_prefix', CASE map ->> 'entity' WHEN 'id' THEN (collection ->> 'collection_name') || '::' END) || map;
END $$;

-- PostgreSQL stores JSON that Python cannot load, and one such row would break every page that lists axes.
CREATE OR REPLACE FUNCTION governance.explorer_check_json() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    value jsonb := jsonb_build_array(NEW.node_filter, NEW.derived_from);
BEGIN
    IF value @? 'strict $.**{32}' OR value @? 'strict $.** ? (@.type() == "number" && @.abs() > 1e300)' THEN
        RAISE check_violation USING MESSAGE = format(
            'node_filter or derived_from of axis %s is nested too deeply, or has too large a number', NEW.axis_code);
    END IF;
    RETURN NEW;
END $$;

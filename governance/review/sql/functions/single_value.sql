-- One approved value per entity on a single-valued axis. Cardinality is a row, which an index's predicate
-- cannot read, so triggers keep governance.single_value and its primary key does the enforcing.
CREATE OR REPLACE FUNCTION governance.keep_single_value() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    axes text[] := ARRAY(SELECT DISTINCT axis_code FROM new_rows WHERE zone = 'approved' ORDER BY 1);
BEGIN
    IF TG_OP = 'UPDATE' THEN
        axes := axes || ARRAY(SELECT DISTINCT axis_code FROM old_rows WHERE zone = 'approved' ORDER BY 1);
    END IF;
    PERFORM pg_advisory_xact_lock_shared(hashtext('governance.axis'), hashtext(code)) FROM unnest(axes) code;
    axes := ARRAY(SELECT axis_code FROM public.axis_registry WHERE axis_code = ANY (axes) AND cardinality = 'single');
    IF axes = '{}' THEN
        RETURN NULL;
    END IF;
    IF TG_OP = 'UPDATE' THEN
        -- EXECUTE plans for this statement's size; a cached plan would suit only the first one's.
        EXECUTE 'DELETE FROM governance.single_value s USING old_rows o
                 WHERE o.zone = ''approved'' AND o.status = ''active''
                   AND (s.axis_code, s.entity_collection, s.entity_code)
                       = (o.axis_code, o.entity_collection, o.entity_code)';
    END IF;
    INSERT INTO governance.single_value
    SELECT axis_code, entity_collection, entity_code FROM new_rows
    WHERE zone = 'approved' AND status = 'active' AND axis_code = ANY (axes);
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION governance.cardinality_changed() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('governance.axis'), hashtext(NEW.axis_code));
    DELETE FROM governance.single_value WHERE axis_code = NEW.axis_code;
    INSERT INTO governance.single_value
    SELECT axis_code, entity_collection, entity_code FROM governance.axis_assignment
    WHERE NEW.cardinality = 'single' AND axis_code = NEW.axis_code AND zone = 'approved' AND status = 'active';
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION governance.status_for(lifecycle text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE lifecycle WHEN 'active' THEN 'ACTIVE' WHEN 'deprecate' THEN 'DEPRECATED' WHEN 'retire' THEN 'RETIRED'
                      ELSE 'CANDIDATE' END;

CREATE OR REPLACE FUNCTION governance.lifecycle_for(status text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE status WHEN 'ACTIVE' THEN 'active' WHEN 'DEPRECATED' THEN 'deprecate' WHEN 'RETIRED' THEN 'retire'
                   ELSE 'register' END;

CREATE OR REPLACE FUNCTION governance.axis_inserting() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF governance.current_event() IS NULL AND (NEW.lifecycle_status IN ('active', 'deprecate', 'retire')
            OR NEW.status IN ('ACTIVE', 'DEPRECATED', 'RETIRED') OR NEW.governance_class = 'OFFICIAL') THEN
        RAISE WARNING 'axis % was stored as a candidate: only the council makes an axis official', NEW.axis_code;
        NEW.lifecycle_status := 'register';
        NEW.status := 'CANDIDATE';
        NEW.governance_class := nullif(NEW.governance_class, 'OFFICIAL');
    ELSIF NEW.status = 'CANDIDATE' THEN
        NEW.status := governance.status_for(NEW.lifecycle_status);
    ELSIF NEW.lifecycle_status = 'register' THEN
        NEW.lifecycle_status := governance.lifecycle_for(NEW.status);
    END IF;
    NEW.axis_name := coalesce(NEW.axis_name, NEW.axis_code);
    NEW.created_by := coalesce(nullif(NEW.created_by, ''), governance.acting_role());
    NEW.governance_class := coalesce(
        NEW.governance_class,
        CASE WHEN NEW.lifecycle_status IN ('active', 'deprecate') THEN 'OFFICIAL' ELSE 'CANDIDATE' END);
    RETURN NEW;
END $$;

CREATE OR REPLACE FUNCTION governance.axis_updating() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    -- What any writer may change on any axis. A column of the host's own is not in the history, and is free too.
    free constant text[] := ARRAY['axis_name', 'notes'];
BEGIN
    IF NEW.axis_code <> OLD.axis_code THEN
        RAISE EXCEPTION 'the code of axis % cannot change', OLD.axis_code;
    END IF;
    IF NEW.status = OLD.status AND governance.lifecycle_for(NEW.status)
            <> governance.lifecycle_for(governance.status_for(NEW.lifecycle_status)) THEN
        NEW.status := governance.status_for(NEW.lifecycle_status);
    ELSIF NEW.lifecycle_status = OLD.lifecycle_status
            AND governance.lifecycle_for(NEW.status) <> governance.lifecycle_for(OLD.status) THEN
        NEW.lifecycle_status := governance.lifecycle_for(NEW.status);
    END IF;

    IF (OLD.lifecycle_status NOT IN ('birth', 'register') OR NEW.lifecycle_status IN ('active', 'deprecate')
            OR NEW.governance_class = 'OFFICIAL')
        AND NOT governance.acting_as_console()
        AND EXISTS (SELECT FROM pg_attribute
                    WHERE attrelid = 'governance.registry_historicalaxis'::regclass AND attname <> ALL (free)
                      AND to_jsonb(NEW) -> attname::text IS DISTINCT FROM to_jsonb(OLD) -> attname::text) THEN
        RAISE insufficient_privilege
            USING MESSAGE = format('only the council can activate axis %s, or change it once active', OLD.axis_code);
    END IF;
    RETURN NEW;
END $$;

-- Provenance is empty unless it holds a number, a truth value or some text that is not blank.
CREATE OR REPLACE FUNCTION governance.has_provenance(provenance jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN coalesce(provenance @? 'strict $.** ? (@ like_regex "\\S" || @.type() == "number" || @.type() == "boolean")',
                false);

-- The input gate, for a row that another role inserts directly.
CREATE OR REPLACE FUNCTION governance.assignment_gate() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    axis governance.axis_rules;
    earlier record;
    entity record;
    claimed_text text := NEW.fingerprint;
BEGIN
    IF (NEW.zone, NEW.status) NOT IN (('candidate', 'active'), ('quarantine', 'active')) THEN
        RETURN NEW;  -- The guard below refuses it.
    END IF;
    SELECT * INTO axis FROM governance.axis_rules WHERE axis_code = NEW.axis_code;
    IF NOT FOUND THEN
        RAISE foreign_key_violation USING MESSAGE = format('there is no axis %s', NEW.axis_code);
    ELSIF axis.axis_kind <> 'uncertain' OR axis.lifecycle_status = 'retire' THEN
        RAISE check_violation USING MESSAGE = format('axis %s takes no candidates', NEW.axis_code);
    ELSIF EXISTS (SELECT FROM public.taxonomy t JOIN public.taxonomy_facets f ON f.id = t.facet_id
                  WHERE t.code = NEW.node_ref AND f.code IS DISTINCT FROM axis.facet_code) THEN
        RAISE check_violation USING MESSAGE = format('%s is not a topic of axis %s', NEW.node_ref, NEW.axis_code);
    END IF;

    SELECT * INTO entity FROM governance.entity_states(ARRAY[NEW.entity_collection], ARRAY[NEW.entity_code], 'fingerprint');
    NEW.fingerprint := coalesce(NEW.fingerprint, entity.fingerprint);
    NEW.decided_fingerprint := NULL;
    NEW.entity_title := nullif(left(entity.title, 200), '');
    SELECT name, name_en INTO NEW.topic_name, NEW.topic_name_en FROM public.taxonomy WHERE code = NEW.node_ref;

    NEW.quarantine_reason := CASE
        WHEN NOT governance.has_provenance(NEW.provenance) THEN 'no_provenance'
        WHEN NOT EXISTS (SELECT FROM public.birth_registry
                         WHERE entity_code = NEW.entity_code AND collection_name = NEW.entity_collection)
        THEN 'not_born'
        WHEN entity.gone IS NOT NULL THEN 'entity_gone' END;
    NEW.zone := CASE WHEN NEW.quarantine_reason IS NULL THEN NEW.zone ELSE 'quarantine' END;

    SELECT max(revision) AS revision, bool_or(status = 'retracted') AS turned_down,
           bool_or(status = 'retracted' AND coalesce(fingerprint = claimed_text, true)
                   AND (match_score, confidence, evidence)
                       IS NOT DISTINCT FROM (NEW.match_score, NEW.confidence, NEW.evidence)
                   AND (quarantine_reason IS DISTINCT FROM 'no_provenance'
                        OR NEW.quarantine_reason = 'no_provenance')) AS repeats_decided,
           array_agg(coalesce(decided_fingerprint, fingerprint))
               FILTER (WHERE status = 'retracted' AND zone <> 'quarantine') AS rejected_texts
    INTO earlier FROM governance.axis_assignment
    WHERE (entity_code, node_ref, axis_code, entity_collection)
          = (NEW.entity_code, NEW.node_ref, NEW.axis_code, NEW.entity_collection);
    NEW.revision := coalesce(earlier.revision, 0) + 1;
    NEW.resubmitted := coalesce(earlier.turned_down, false);
    IF axis.returns_when = 'text' AND earlier.rejected_texts IS NOT NULL THEN
        RETURN CASE WHEN entity.fingerprint <> ALL (earlier.rejected_texts)
                         AND NEW.fingerprint <> ALL (earlier.rejected_texts) THEN NEW END;
    END IF;
    RETURN CASE WHEN earlier.repeats_decided THEN NULL ELSE NEW END;
END $$;

-- Any role but the console's may write only undecided rows, and cannot pass as a person.
CREATE OR REPLACE FUNCTION governance.assignment_guard() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    refused boolean;
BEGIN
    IF governance.acting_as_console() THEN
        RETURN NULL;
    END IF;
    refused := EXISTS (SELECT FROM new_rows WHERE zone = 'approved' OR status <> 'active'
                       OR num_nonnulls(review_decision_ref, superseded_by, review_mode, decided_at) > 0);
    IF TG_OP = 'INSERT' THEN
        refused := refused OR EXISTS (SELECT FROM new_rows WHERE submitted_by_id IS NOT NULL
                                      OR (assigned_by = 'human' AND confidence IS NULL));
    ELSE
        refused := refused OR EXISTS (
            SELECT id, zone, status, created_by, submitted_by_id, assigned_by FROM old_rows
            EXCEPT SELECT id, zone, status, created_by, submitted_by_id, assigned_by FROM new_rows);
    END IF;
    IF refused THEN
        RAISE insufficient_privilege USING
            MESSAGE = format('role %s can propose, but only the console decides', governance.acting_role()),
            HINT = 'Insert an active candidate with its confidence, and leave the review columns NULL.';
    END IF;
    RETURN NULL;
END $$;

-- An edit in place is a new revision, so that nobody approves what they have not seen.
CREATE OR REPLACE FUNCTION governance.assignment_edited() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.revision := greatest(NEW.revision, OLD.revision + 1);
    RETURN NEW;
END $$;

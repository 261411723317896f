-- The least that the console needs on the host's own objects. Run it as their owner or a superuser.
-- It makes those of the console's roles that are missing, which needs CREATEROLE.
-- It grants only what is missing and skips what is absent, so run it again after upgrade_host,
-- and after registering a collection. `axis-console doctor` checks the same list.
DO $$
DECLARE
    need record;
    new_role text;
    makes_roles boolean := (SELECT rolsuper OR rolcreaterole FROM pg_roles WHERE rolname = current_user);
    setup_role regrole := (SELECT nspowner FROM pg_namespace WHERE nspname = 'governance');
BEGIN
    -- Whoever makes a role may grant it, and that should be the host's administrator.
    IF makes_roles OR to_regrole('governance_console') IS NULL THEN
        FOREACH new_role IN ARRAY ARRAY['governance_reader', 'governance_console', 'governance_explorer',
                                        'governance_agent', 'governance_backup'] LOOP
            CONTINUE WHEN to_regrole(new_role) IS NOT NULL;
            EXECUTE format('CREATE ROLE %I NOLOGIN', new_role);
            IF new_role IN ('governance_console', 'governance_explorer')
               AND pg_has_role('governance_reader', 'MEMBER WITH ADMIN OPTION') THEN
                EXECUTE format('GRANT governance_reader TO %I', new_role);
            END IF;
        END LOOP;
    END IF;
    -- Setup keeps up to date a function that governance_explorer owns. No other role should be a member.
    IF NOT pg_has_role(setup_role, to_regrole('governance_explorer'), 'USAGE')
       AND pg_has_role(to_regrole('governance_explorer'), 'MEMBER WITH ADMIN OPTION') THEN
        EXECUTE format('GRANT governance_explorer TO %s WITH INHERIT TRUE', setup_role);
    END IF;
    FOR need IN EXECUTE $needs$
        WITH on_tables (schema, name, privileges, columns, essential) AS (
            VALUES ('public', 'birth_registry', '{SELECT,INSERT}'::text[], NULL::text[], true),
                   ('public', 'birth_registry', '{UPDATE}', '{owner,canonical_address,jsonb_profile}', false),
                   ('public', 'collection_registry', '{SELECT}', NULL, true),
                   ('public', 'taxonomy_facets', '{SELECT}', NULL, true),
                   ('public', 'taxonomy_facets', '{INSERT}', NULL, false),
                   ('public', 'taxonomy_facets', '{UPDATE}', '{cardinality,max_labels_per_entity}', false),
                   ('public', 'taxonomy', '{SELECT}', NULL, true),
                   ('public', 'taxonomy', '{INSERT,UPDATE}', NULL, false),
                   ('public', 'label_rules', '{SELECT}', NULL, true),
                   ('public', 'entity_labels', '{SELECT,INSERT,DELETE}', NULL, true),
                   ('public', 'entity_labels', '{UPDATE}', '{label_code}', false),
                   ('public', 'apr_action_types', '{SELECT}', NULL, true),
                   ('public', 'approval_requests', '{SELECT,INSERT,UPDATE}', NULL, true),
                   ('public', 'apr_approvals', '{SELECT,INSERT}', NULL, true),
                   ('public', 'universal_edges', '{SELECT,INSERT}', NULL, false),
                   ('public', 'universal_edges', '{UPDATE}', '{status,valid_time}', false),
                   ('public', 'governance_object_ownership', '{SELECT,INSERT}', NULL, false),
                   ('public', 'governance_object_ownership', '{UPDATE}', '{lifecycle_status,effective_to}', false),
                   -- The host's fn_log_issue writes with its caller's rights.
                   ('public', 'system_issues', '{SELECT,INSERT,UPDATE}', NULL, false),
                   ('cutter_governance', 'canonical_address_alias', '{SELECT,INSERT}', NULL, false),
                   ('cutter_governance', 'canonical_address_alias', '{UPDATE}', '{valid_until}', false),
                   ('sandbox_tac', 'logical_unit', '{SELECT}', NULL, false)
            UNION ALL
            -- What the console only reads, and the entity tables that collection_registry names.
            SELECT 'public', name, '{SELECT}', NULL, false
            FROM unnest($2::text[] || '{governance_registry,species_collection_map,taxonomy_matrix,rp_grouping_policy,
                information_unit,unit_version,iu_relation,iu_tree_path,iu_metadata_tag,tac_logical_unit,
                axis_assignment,governance_responsibility_scope,event_type_registry,v_rp_universal_node_ui_contract,
                v_rp_universal_node_ui_contract_current}') name
            UNION ALL
            -- Only a standalone host takes its entities from the console.
            SELECT 'public', name, '{SELECT,INSERT,UPDATE}', NULL, false
            FROM unnest('{entities,information_unit,unit_version,collection_registry}'::text[]) name
            WHERE EXISTS (SELECT FROM pg_description WHERE description = 'Created by axis-console setup --standalone.')
        ), present AS (
            SELECT c.oid, n.oid AS schema_id, format('%I.%I', schema, name) AS name, privilege, columns, essential
            FROM on_tables CROSS JOIN unnest(privileges) privilege
            JOIN pg_namespace n ON n.nspname = schema
            JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = name AND c.relkind IN ('r', 'p', 'v', 'm', 'f')
        ), missing (target, privilege, essential) AS (
            SELECT 'TABLE ' || name, privilege, essential FROM present
            WHERE columns IS NULL AND NOT has_table_privilege($1::name, oid, privilege)
            UNION ALL
            SELECT 'TABLE ' || name, format('%s (%I)', privilege, attname), essential FROM present
            JOIN pg_attribute ON attrelid = oid AND attname = ANY (columns)
            WHERE privilege = 'UPDATE' AND NOT has_column_privilege($1::name, oid, attnum, 'UPDATE')
            UNION ALL
            SELECT format('SEQUENCE %s.%I', s.relnamespace::regnamespace, s.relname), 'USAGE', essential FROM present p
            JOIN pg_attrdef d ON d.adrelid = p.oid
            JOIN pg_depend uses ON uses.classid = 'pg_attrdef'::regclass AND uses.objid = d.oid
            JOIN pg_class s ON uses.refclassid = 'pg_class'::regclass AND s.oid = uses.refobjid
            WHERE privilege = 'INSERT'
              AND CASE s.relkind WHEN 'S' THEN NOT has_sequence_privilege($1::name, s.oid, 'USAGE') END
            UNION ALL
            SELECT format('SCHEMA %s', schema_id::regnamespace), 'USAGE', essential FROM present
            WHERE NOT has_schema_privilege($1::name, schema_id, 'USAGE')
            UNION ALL
            SELECT format('FUNCTION public.%I(%s)', proname, pg_get_function_identity_arguments(oid)), 'EXECUTE',
                   proname = 'quorum_passed'
            FROM pg_proc
            WHERE pronamespace = 'public'::regnamespace AND proname IN ('quorum_passed', 'fn_iu_reconstruct_source', 'fn_log_issue')
              AND NOT has_function_privilege($1::name, oid, 'EXECUTE')
            UNION ALL
            SELECT format('DATABASE %I', current_database()), privilege, true
            FROM unnest('{CONNECT,TEMPORARY}'::text[]) privilege
            WHERE NOT has_database_privilege($1::name, current_database(), privilege)
        )
        SELECT target, string_agg(DISTINCT privilege, ', ') AS privileges, bool_or(essential) AS essential
        FROM missing GROUP BY target ORDER BY target
    $needs$ USING 'governance_console', ARRAY(SELECT collection_name::text FROM public.collection_registry) LOOP
        EXECUTE format('GRANT %s ON %s TO governance_console', need.privileges, need.target);
    END LOOP;
END $$;

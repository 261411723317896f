-- Creates the registry if it is absent, and adds what it lacks. Every column has a default, so that
-- a writer who knows only some of them can still insert.
SET LOCAL lock_timeout = '10s';

CREATE TABLE IF NOT EXISTS public.axis_registry (axis_code text PRIMARY KEY, axis_name text NOT NULL);

ALTER TABLE public.axis_registry
    ADD COLUMN IF NOT EXISTS axis_name text,
    ADD COLUMN IF NOT EXISTS axis_family text NOT NULL DEFAULT 'structural'
        CHECK (axis_family IN ('structural', 'label', 'semantic', 'pivot', 'system')),
    ADD COLUMN IF NOT EXISTS axis_kind text NOT NULL DEFAULT 'deterministic'
        CHECK (axis_kind IN ('deterministic', 'uncertain', 'system')),
    ADD COLUMN IF NOT EXISTS owner_scope_ref text NOT NULL DEFAULT '',
    ADD COLUMN IF NOT EXISTS scope text NOT NULL DEFAULT 'global'
        CHECK (scope IN ('global', 'domain-local', 'object-local')),
    ADD COLUMN IF NOT EXISTS vocabulary_source text,
    ADD COLUMN IF NOT EXISTS node_kind text NOT NULL DEFAULT 'born_entity'
        CHECK (node_kind IN ('taxonomy_node', 'information_unit', 'born_entity')),
    ADD COLUMN IF NOT EXISTS relation_store text NOT NULL DEFAULT 'none'
        CHECK (relation_store IN ('iu_relation', 'universal_edges', 'taxonomy_parent', 'entity_relations', 'none')),
    ADD COLUMN IF NOT EXISTS assignment_store text NOT NULL DEFAULT 'intrinsic'
        CHECK (assignment_store IN ('entity_labels', 'iu_metadata_tag', 'axis_assignment', 'iu_parent_ref',
                                    'intrinsic')),
    ADD COLUMN IF NOT EXISTS grouping_policy_ref text,
    ADD COLUMN IF NOT EXISTS coverage_rule_ref text NOT NULL DEFAULT '',
    ADD COLUMN IF NOT EXISTS issue_path_ref text NOT NULL DEFAULT '',
    ADD COLUMN IF NOT EXISTS projection_view text,
    ADD COLUMN IF NOT EXISTS lifecycle_status text NOT NULL DEFAULT 'register'
        CHECK (lifecycle_status IN ('birth', 'register', 'active', 'deprecate', 'retire')),
    ADD COLUMN IF NOT EXISTS cardinality text NOT NULL DEFAULT 'multiple' CHECK (cardinality IN ('single', 'multiple')),
    ADD COLUMN IF NOT EXISTS max_labels_per_entity integer NOT NULL DEFAULT 0 CHECK (max_labels_per_entity >= 0),
    ADD COLUMN IF NOT EXISTS required_reviewers smallint NOT NULL DEFAULT 1 CHECK (required_reviewers >= 1),
    ADD COLUMN IF NOT EXISTS created_by text NOT NULL DEFAULT '',
    ADD COLUMN IF NOT EXISTS created_at timestamptz NOT NULL DEFAULT now(),
    ADD COLUMN IF NOT EXISTS domain text,
    ADD COLUMN IF NOT EXISTS node_source text,
    ADD COLUMN IF NOT EXISTS node_filter jsonb,
    ADD COLUMN IF NOT EXISTS relation_source text,
    ADD COLUMN IF NOT EXISTS root_rule text,
    ADD COLUMN IF NOT EXISTS child_rule text,
    ADD COLUMN IF NOT EXISTS lifecycle_field text,
    ADD COLUMN IF NOT EXISTS owner_governance_ref text,
    ADD COLUMN IF NOT EXISTS substrate_resolver text,
    ADD COLUMN IF NOT EXISTS pivots_ref text,
    ADD COLUMN IF NOT EXISTS status text NOT NULL DEFAULT 'CANDIDATE',
    ADD COLUMN IF NOT EXISTS approval_ref text,
    ADD COLUMN IF NOT EXISTS notes text,
    ADD COLUMN IF NOT EXISTS source_kind text
        CHECK (source_kind IN ('DB_VIEW', 'DB_FN', 'DB_TABLE', 'HOST_ADAPTER', 'SYNTHETIC_DERIVED', 'CROSS_PRODUCT')),
    ADD COLUMN IF NOT EXISTS governance_class text
        CHECK (governance_class IN ('OFFICIAL', 'CANDIDATE', 'SYNTHETIC', 'DERIVED')),
    ADD COLUMN IF NOT EXISTS route_prefix text,
    ADD COLUMN IF NOT EXISTS count_semantics text
        CHECK (count_semantics IN ('ADDITIVE', 'NON_ADDITIVE', 'PARTIAL', 'MIXED')),
    ADD COLUMN IF NOT EXISTS reliability_source text,
    ADD COLUMN IF NOT EXISTS child_grouping_policy_ref text,
    ADD COLUMN IF NOT EXISTS ui_render_kind text
        CHECK (ui_render_kind IN ('tree', 'grouped_list', 'leaf_list', 'derived_cross')),
    ADD COLUMN IF NOT EXISTS derived_from jsonb;

-- Whichever of the two statuses the table had decides the other.
UPDATE public.axis_registry r SET (lifecycle_status, status) = (pair.lifecycle, pair.status)
FROM (VALUES ('active', 'ACTIVE'), ('deprecate', 'DEPRECATED'), ('retire', 'RETIRED')) pair (lifecycle, status)
WHERE r.status = pair.status AND r.lifecycle_status <> pair.lifecycle
   OR r.status = 'CANDIDATE' AND r.lifecycle_status = pair.lifecycle;

ALTER TABLE public.axis_registry
    DROP CONSTRAINT IF EXISTS axis_registry_statuses_agree,
    ADD CONSTRAINT axis_registry_statuses_agree CHECK ((lifecycle_status, status) IN (
        ('birth', 'CANDIDATE'), ('birth', 'PROVISIONAL'), ('register', 'CANDIDATE'), ('register', 'PROVISIONAL'),
        ('active', 'ACTIVE'), ('deprecate', 'DEPRECATED'), ('retire', 'RETIRED'))),
    DROP CONSTRAINT IF EXISTS axis_registry_draft_is_not_official,
    ADD CONSTRAINT axis_registry_draft_is_not_official
        CHECK (governance_class <> 'OFFICIAL' OR lifecycle_status NOT IN ('birth', 'register'));

CREATE INDEX IF NOT EXISTS axis_registry_family_kind ON public.axis_registry (axis_family, axis_kind);
CREATE INDEX IF NOT EXISTS axis_registry_lifecycle ON public.axis_registry (lifecycle_status);

CREATE TABLE cutter_governance.canonical_address_alias (
    alias_id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    alias_text text NOT NULL,
    target_unit_id uuid NOT NULL,
    alias_kind text NOT NULL,
    valid_from timestamptz NOT NULL DEFAULT now(),
    valid_until timestamptz,
    created_by text NOT NULL,
    rationale text,
    scenario_ref text
);
CREATE INDEX canonical_address_alias_text ON cutter_governance.canonical_address_alias (alias_text);
CREATE INDEX canonical_address_alias_target ON cutter_governance.canonical_address_alias (target_unit_id);
GRANT SELECT, INSERT, UPDATE ON cutter_governance.canonical_address_alias TO governance_console;

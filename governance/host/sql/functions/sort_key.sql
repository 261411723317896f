-- Orders names as a reader expects when compared with COLLATE "C", whatever the database's locale. Numbers count by
-- value. In Vietnamese, ă, â, đ, ê, ô, ơ and ư are letters of their own; other marks only break ties.
-- The twin of governance.core.collation.sort_key.
CREATE OR REPLACE FUNCTION governance.sort_key(value text, english boolean) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    marked text := replace(lower(translate(normalize(value, NFKD), 'Đ', 'đ')), 'đ', U&'d\0335');
    letters text := marked;
BEGIN
    IF octet_length(marked) > length(marked) THEN
        IF NOT english THEN
            letters := translate(letters, U&'\0306\0335\0302\031B', '{{|}');
        END IF;
        letters := regexp_replace(letters, '[\u0300-\u036f]', '', 'g');
        -- The tones in dictionary order: huyền, hỏi, ngã, sắc, nặng.
        marked := translate(marked, U&'\0309\0303\0301', U&'\0301\0303\0309');
    END IF;
    IF letters ~ '[0-9]' THEN
        letters := regexp_replace(regexp_replace(letters, '[0-9]+', '00000000000\&', 'g'), '0*([0-9]{12,})', '\1', 'g');
    END IF;
    RETURN left(letters, 200) || chr(1) || left(marked, 100);
END $$;

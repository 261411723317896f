-- Text without case, accents or Unicode form, using no extension. The twin of governance.core.text.fold.
CREATE OR REPLACE FUNCTION governance.fold(value text) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN lower(translate(regexp_replace(normalize(value, NFKD), '[\u0300-\u036f]', '', 'g'), 'đĐ', 'dd'));

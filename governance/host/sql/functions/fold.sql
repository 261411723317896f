-- lower() depends on the database's locale: under 'C' it knows only ASCII, and in Turkish it makes I into ı.
-- This one takes decomposed text, and lowers Latin, Greek and Cyrillic letters alike everywhere.
CREATE OR REPLACE FUNCTION governance.lowercase(value text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN octet_length(value) = length(value) THEN lower(value COLLATE "C") COLLATE "default"
            ELSE lower(translate(value, 'IςÆÐØÞĐĦŁŊŒŦƏΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩЂЄЅІЈЉЊЋЏҐАБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ',
                                        'iσæðøþđħłŋœŧəαβγδεζηθικλμνξοπρστυφχψωђєѕіјљњћџґабвгдежзиклмнопрстуфхцчшщъыьэюя')) END;

-- Text without case, accents or Unicode form, using no extension. The twin of governance.core.text.fold.
CREATE OR REPLACE FUNCTION governance.fold(value text) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN governance.lowercase(replace(translate(regexp_replace(normalize(value, NFKD), '[\u0300-\u036f]', '', 'g'),
                                              'đĐ', 'dd'), 'ß', 'ss'));

-- What two spellings of one name share: it ignores case, Unicode form and outer spaces, but not accents.
-- Apply it to both sides of a comparison.
CREATE OR REPLACE FUNCTION governance.name_key(name text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN octet_length(name) = length(name) THEN lower(btrim(name) COLLATE "C") COLLATE "default"
            ELSE governance.lowercase(btrim(normalize(name, NFKD))) END;

"""Django's own Vietnamese formats group no digits, and spell a date out in words too long for a table."""

NUMBER_GROUPING = 3
DATE_FORMAT = "d/m/Y"
DATETIME_FORMAT = "H:i d/m/Y"
SHORT_DAY_FORMAT = "d/m"

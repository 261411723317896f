"""What the reader refuses to exceed. docs/files.md states the same figures."""

MIB = 1024 * 1024

FILE_BYTES = 2048 * MIB
ROW_CHARACTERS = 1_000_000
NESTING = 32
COLUMNS = 1000
HEADER_ROWS = 50
LISTED_PROBLEMS = 100

SHEET_ROWS = 1_048_576
WORKBOOK_PARTS = 2000
WORKBOOK_BYTES = 1024 * MIB
# openpyxl streams the sheets, but holds the shared strings and every other part in memory.
WORKBOOK_STRINGS_BYTES = 128 * MIB
WORKBOOK_PART_BYTES = 16 * MIB
WORKBOOK_ROW_BYTES = 8 * MIB
WORKBOOK_PACKING_RATIO = 200

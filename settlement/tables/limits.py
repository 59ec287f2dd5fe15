"""How much a reader takes. Each limit is well above real use, and is checked before the work it bounds."""

MB = 1 << 20

FILE_BYTES = 256 * MB
JSON_BYTES = 64 * MB  # parsed whole, at many times its size
JSON_DEPTH = 20
JSON_CELLS = 20_000_000
LINE_CHARACTERS = MB
ROWS = 10_000_000
COLUMNS = 500
CELLS = 200_000_000
DISTINCT_BAD_VALUES = 20_000  # in one column; past this, more faults would tell nobody anything
ROWS_ABOVE_HEADER = 50

FOLDER_DEPTH = 4
ZIP_DEPTH = 4
ZIP_MEMBERS = 50_000  # a year of ERCOT's price reports is 35,040 files
UNPACKED_BYTES = 1024 * MB
STREAMED_BYTES = 16 * 1024 * MB  # ERCOT's 60-day files, which are never held whole
WORKBOOK_CELLS = 10_000_000  # ERCOT's yearly prices have under 6 million
WORKBOOK_FLAWS = 100_000  # errors and merged ranges
WORKBOOK_INDEX_BYTES = 8 * MB  # its list of sheets, and its styles

# Of the files that are read while a person waits, taken together.
REQUEST_UNPACKED_BYTES = 256 * MB
REQUEST_TEXT_BYTES = 64 * MB
REQUEST_STREAMED_BYTES = 3 * 1024 * MB
REQUEST_CELLS = 6_000_000
REQUEST_ROWS = 50_000

DIGITS_BEFORE_POINT = 15
DIGITS_AFTER_POINT = 30
CODE_CHARACTERS = 64
TEXT_CHARACTERS = 10_000
FIRST_YEAR, LAST_YEAR = 1900, 2100
WINDOW_DAYS = 1_100

LISTED_FAULTS = 200  # in an upload; after these, those of a kind fold into one

"""What the reader refuses to take on. Each is far above the largest real file."""

from datetime import timedelta

MIB = 2**20

FILE_BYTES = 1024 * MIB
UPLOAD_BYTES = 256 * MIB  # for all the files of one upload, which are kept in the database
UNZIPPED_BYTES = 2048 * MIB  # for one archive or workbook, with all that it holds
PARSED_BYTES = 256 * MIB  # of rows that wait in memory to be loaded; the rest wait on disk
ARCHIVE_MEMBERS = 20_000
ARCHIVE_DEPTH = 3
DOCUMENT_BYTES = 256 * MIB  # JSON and XML take several times their size in memory
XML_DEPTH = 32
ROWS = 20_000_000
COLUMNS = 1_000
SHEET_CELLS = 50_000_000
TITLE_ROWS = 100  # how far down the header may be
PROBLEMS = 100  # how many are listed; the rest are counted

# Reports that run as jobs.
REPORT_BYTES = 256 * MIB  # compressed, as it is kept in the database
REPORT_LIFETIME = timedelta(days=7)
REPORTS_QUEUED = 10  # for each user
REPORTS_KEPT = 50  # for each user

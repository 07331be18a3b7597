"""Every limit of size, in one place. docs/inputs.md states them for users."""

MB = 2**20

DOWNLOAD_BYTES = 256 * MB
# An archive may unpack to the larger of these two. Prose packs by a factor of 3 to 6.
UNPACKED_BYTES = 512 * MB
UNPACKED_RATIO = 100
ARCHIVE_DEPTH = 3
# A table or document is held whole. Plain text streams, and has no limit.
PARSED_BYTES = 512 * MB
TOKEN_CHARACTERS = 10_000
OPEN_ELEMENTS = 20_000  # of HTML
NGRAM = 10

# Far above any real count, because samples simulated at a small rho hold such numbers.
COUNT = 1e200
ITEMS = 10**12
NAMED_ITEMS = 40_000_000
# For work that needs an array entry for each item: the literal sampler, subsampling.
LISTED_ITEMS = 20_000_000

CHAINS = 100
DRAWS = 20_000_000
COEFFICIENTS = 500
GROUPS = 50_000  # of a random intercept
ARVIZ_ROWS = 250_000
SIMULATED_COUNTS = 20_000_000
COMPARED_TEXTS = 50
WORD_GROUPS = 50  # that `keywords` takes in turn
RATED_GROUPS = 1000  # in which `find` gives a rate
BATCH_SOURCES = 1_000_000

# What the app takes at one time.
UPLOAD_BYTES = 500 * MB
UPLOAD_FILES = 20_000

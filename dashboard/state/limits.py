"""The size limits of the page, and of the exports that show densities."""

STEP_POINTS = 500
STEP_MODES = 2_500
SEQUENTIAL_POINTS = 2_000  # larger samples are drawn by the sweep; saved links rely on this
POINTS = 5_000
MIN_RADIUS = 0.001
MAX_RADIUS = 1_000.0
MIN_BETA = 0.01
STUDY_SAMPLES = 100_000
GIVEN_POINTS = 100
MAX_SEED = 2**128 - 1
LAST_STEP = 20_000
STRIP_FRAMES = 12
BROWSER_FRAMES = 128
SCENES = 999
CARDS = 999
TALK_KILOBYTES = 200
TALK_MEGABYTES = 20  # of images and data
SHARED_MEGABYTES = 150
SEATS = 150
MOST_SEATS = 400
SPARE_SEATS = 20
SAVED_SAMPLES = 500  # of Check it, in an export or a lecture file
MOVES = 40
MATRIX_ORDER = 64
LECTURE_MEGABYTES = 60
LECTURE_STOPS = 12  # for each slider

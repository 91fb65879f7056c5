"""Settings for a process that serves many viewers at once."""

import ctypes
import gc
import logging
import sys

from bokeh.settings import settings
from threadpoolctl import threadpool_limits
from tornado.ioloop import PeriodicCallback

from ...jobs.cache import CACHE

_TRIM_MILLISECONDS = 5_000


def tune() -> None:
    """Call once, with the event loop set and the libraries loaded."""
    threadpool_limits(1)  # viewers run side by side; BLAS threads that spin would only starve the browser
    sys.setswitchinterval(0.001)  # the event loop should not wait 5 ms for a busy thread
    for chatty in ("tornado.access", "bokeh.server.views.ws"):  # a missing icon or a closed tab is no news
        logging.getLogger(chatty).setLevel(logging.ERROR)
    logging.getLogger("tornado.access").addFilter(
        lambda record: not record.getMessage().startswith("503")
    )  # a full room
    # Panel finds a view by its id, and counted ids would repeat in a page that outlives a restart.
    settings.simple_ids.set_value(False)
    PeriodicCallback(CACHE.expire, _TRIM_MILLISECONDS).start()
    _return_freed_memory()
    gc.freeze()  # Bokeh collects after every session; this keeps the libraries out of that pause


def _return_freed_memory() -> None:
    """glibc keeps what closed sessions freed, unless it is asked to hand it back."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        PeriodicCallback(lambda: trim(0), _TRIM_MILLISECONDS).start()

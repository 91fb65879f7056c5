"""A real server in a process of its own, on loopback."""

import os
import re
import resource
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil


def with_open_files(most):
    """Options for a `Server` that cannot raise its limit on open files past `most`."""
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))}


class Server:
    def __init__(
        self,
        *options,
        command=(sys.executable, "-m", "dashboard", "serve", "--no-browser"),
        port=0,
        ready="Ctrl-C",
        data=None,
        **popen,
    ):
        """`data` stands in for the user's data folder. By default each server has an empty one of its own."""
        self._folder = tempfile.TemporaryDirectory()
        self.data = data or Path(self._folder.name) / "data"
        popen["env"] = popen.get("env", os.environ) | {"XDG_DATA_HOME": str(self.data)}
        self._log = Path(self._folder.name) / "log"
        ports = [] if port is None else ["--port", str(port)]
        with self._log.open("w") as log:
            self.process = subprocess.Popen([*command, *ports, *options], stdout=log, stderr=log, **popen)
        deadline = time.monotonic() + 90
        while ready not in self.output:
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.process.kill()
                raise RuntimeError(f"the server did not start:\n{self.output}")
            time.sleep(0.05)
        self.port = int(re.search(r"http://[^:]+:(\d+)/", self.output)[1])
        self.url = f"http://localhost:{self.port}/"

    @property
    def output(self):
        return self._log.read_text()

    @property
    def speakers_url(self):
        return re.search(r"for you alone: +(\S+)", self.output)[1]

    def workers(self):
        """The processes that run jobs. The one that sets formulas is not among them."""
        found = []
        for child in psutil.Process(self.process.pid).children():
            with suppress(psutil.NoSuchProcess):
                found += [child] if "dashboard.jobs.child" in child.cmdline() else []
        return found

    def processor_seconds(self):
        return sum(psutil.Process(self.process.pid).cpu_times()[:2])

    def thread_seconds(self):
        """The processor time of all but the main thread, which runs the event loop and does the sending."""
        threads = psutil.Process(self.process.pid).threads()
        main = min(threads, key=lambda thread: (thread.id != self.process.pid, thread.id))  # macOS counts from 1
        return sum(thread.user_time + thread.system_time for thread in threads if thread is not main)

    def open_files(self):
        return psutil.Process(self.process.pid).num_fds()

    def megabytes(self):
        """Resident memory, workers included."""
        total = 0
        for process in [server := psutil.Process(self.process.pid), *server.children()]:
            with suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
        return total / 1e6

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        try:
            return self.process.wait(20)
        finally:
            self.process.kill()

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        self.stop()
        self._folder.cleanup()

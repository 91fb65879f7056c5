import asyncio
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

from dashboard.jobs import workers
from dashboard.jobs.lanes import SHORT
from ginibre_core import Truncated, sample

LEAVES_MID_JOB = """
import asyncio, psutil
from dashboard.jobs.workers import in_process
from ginibre_core import Truncated, sample

loop = asyncio.new_event_loop()
job = loop.create_task(in_process(sample, Truncated(100_000), progress=lambda *state: loop.stop()))
loop.run_forever()
print(psutil.Process().children()[0].pid)
"""


@pytest.mark.slow
def test_a_host_that_exits_does_not_wait_for_a_long_job():
    """As `panel serve` does on Ctrl-C, knowing nothing of our workers."""
    worker = int(subprocess.run([sys.executable, "-c", LEAVES_MID_JOB], capture_output=True, timeout=120).stdout)
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(worker)
        assert not psutil.wait_procs([process], timeout=3)[1] or process.status() == psutil.STATUS_ZOMBIE


@pytest.mark.slow
def test_a_worker_that_died_while_idle_is_replaced():
    def draw():
        return asyncio.run(workers.in_process(sample, Truncated(3), 0, lane=SHORT)).tolist()

    first = draw()
    for worker in list(workers._Worker.alive):
        worker.process.kill()
        worker.process.wait()
    assert draw() == first

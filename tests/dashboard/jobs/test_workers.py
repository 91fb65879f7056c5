import asyncio
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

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
def test_a_backport_installed_beside_the_package_hides_no_standard_module(tmp_path):
    shutil.copytree(Path(workers.__file__).parent, tmp_path / "dashboard" / "jobs")
    (tmp_path / "dashboard" / "__init__.py").touch()
    (tmp_path / "dashboard" / "job.py").write_text("def where(progress):\n    import pathlib\n    return __file__")
    for name in ("pathlib", "enum", "typing"):
        (tmp_path / f"{name}.py").write_text("raise ImportError('written for Python 2')")
    code = f"""
import asyncio, os, sys
sys.path.insert(sys.path.index(os.path.dirname(os.__file__)) + 1, {str(tmp_path)!r})
from dashboard import job
from dashboard.jobs.workers import in_process
print(asyncio.run(in_process(job.where)))
"""
    assert subprocess.check_output([sys.executable, "-I", "-c", code], text=True).startswith(str(tmp_path))


@pytest.mark.slow
def test_a_worker_that_died_while_idle_is_replaced():
    def draw():
        return asyncio.run(workers.in_process(sample, Truncated(3), 0, lane=SHORT)).tolist()

    first = draw()
    for worker in list(workers._Worker.alive):
        worker.process.kill()
        worker.process.wait()
    assert draw() == first

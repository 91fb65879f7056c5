import errno
import os
import resource
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from dashboard.export.destination import SavedUnderOtherName, replacing_set
from tests.harness.command import COMMAND, NINE, run


def fail_on(monkeypatch, name, error, times=99):
    replace, left = os.replace, [error] * times

    def failing(source, target):
        if name in (Path(source).name, Path(target).name) and left:
            raise left.pop()
        replace(source, target)

    monkeypatch.setattr(os, "replace", failing)


def texts(folder):
    return {file.name: file.read_text("latin-1")[:4] for file in folder.iterdir()}


def write_three(folder):
    with replacing_set(folder / "a.png") as draft_for:
        for number in range(3):
            draft_for(f"-{number}").write_text("new")


@pytest.mark.parametrize("code", [errno.EACCES, errno.EBUSY])
def test_a_pdf_held_open_is_kept_under_another_name(capsys, monkeypatch, tmp_path, code):
    (tmp_path / "talk.pdf").write_text("old")
    (tmp_path / "talk-new.pdf").write_text("mine")
    fail_on(monkeypatch, "talk.pdf", OSError(code, "Access is denied"))
    assert run("export", *NINE, "-o", tmp_path / "talk.pdf") == 1
    assert texts(tmp_path) == {"talk.pdf": "old", "talk-new.pdf": "mine", "talk-new2.pdf": "%PDF"}
    (line,) = capsys.readouterr().err.splitlines()
    assert "open in another program" in line
    assert "talk-new2.pdf" in line


def test_a_set_replaces_its_files_and_leaves_nothing_else(tmp_path):
    (tmp_path / "a-1.png").write_text("old")
    write_three(tmp_path)
    assert texts(tmp_path) == {"a-0.png": "new", "a-1.png": "new", "a-2.png": "new"}


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_set_that_fails_at_its_last_move_is_undone(monkeypatch, tmp_path, error):
    (tmp_path / "a-1.png").write_text("old")
    fail_on(monkeypatch, "a-2.png", error, times=1)
    with pytest.raises(type(error)):
        write_three(tmp_path)
    assert texts(tmp_path) == {"a-1.png": "old"}


def test_one_held_file_sends_the_whole_set_to_other_names(monkeypatch, tmp_path):
    old = {"a-0.png": "old", "a-2.png": "old"}
    for name, text in old.items():
        (tmp_path / name).write_text(text)
    fail_on(monkeypatch, "a-2.png", PermissionError(errno.EACCES, "Access is denied"))
    with pytest.raises(SavedUnderOtherName, match=r"a-new-0\.png.* to .*a-new-2\.png"):
        write_three(tmp_path)
    assert texts(tmp_path) == old | {f"a-new-{number}.png": "new" for number in range(3)}


def test_a_folder_in_the_way_stops_the_set(tmp_path):
    (tmp_path / "a-1.png").mkdir()
    with pytest.raises(ValueError, match="is a folder"):
        write_three(tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["a-1.png"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        *(f"export --n 3 -o a.{suffix}" for suffix in ("pdf", "png", "svg", "gif", "html")),
        "export --n 3 --pages -o a.pdf",
        "export --view poisson -o a.pdf",
        "sample --n 200 -o a.csv",
        "scenes --tour further -o a.md",
    ],
)
def test_a_file_with_no_room_gives_one_line_and_leaves_nothing(capsys, monkeypatch, tmp_path, words):
    monkeypatch.chdir(tmp_path)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    import_module("dashboard.export.figure")  # Matplotlib may write its list of fonts
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, limits[1]))
    try:
        status = run(*words.split())
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (status, texts(tmp_path)) == (1, {})
    assert capsys.readouterr().err == f"ginibre: there is no room for {words.split()[-1]!r}: File too large\n"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is always full")
def test_redirected_output_with_no_room_gives_one_line():
    with open("/dev/full", "w") as full:
        buffered = os.environ | {"PYTHONUNBUFFERED": ""}
        done = subprocess.run([*COMMAND, "sample", *NINE], stdout=full, stderr=subprocess.PIPE, env=buffered, text=True)
    assert (done.returncode, done.stderr) == (1, "ginibre: [Errno 28] No space left on device\n")


def test_unbuffered_output_that_is_cut_short_is_an_error(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))

    with open(tmp_path / "points.csv", "w") as file:
        options = {"env": os.environ | {"PYTHONUNBUFFERED": "1", "PYTHONDONTWRITEBYTECODE": "1"}, "preexec_fn": limit}
        done = subprocess.run([*COMMAND, "sample", *NINE], stdout=file, stderr=subprocess.PIPE, text=True, **options)
    assert (done.returncode, done.stderr) == (1, "ginibre: [Errno 27] File too large\n")


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".png", ".svg"])
def test_a_shorter_set_leaves_no_old_page_and_touches_no_other_file(tmp_path, suffix):
    def export(name, *words):
        assert run("export", "--n", 12, "--seed", 0, *words, "-o", tmp_path / f"{name}{suffix}") == 0

    export("fig", "--pages", "--steps", "1,9,10")
    export("fig-2", "--pages", "--steps", "1")
    export("fig-12")
    (tmp_path / f"fig-2027{suffix}").write_text("mine")
    export("fig", "--pages", "--steps", "0-1")
    assert {file.stem for file in tmp_path.iterdir()} == {"fig-0", "fig-1", "fig-2-1", "fig-12", "fig-2027"}

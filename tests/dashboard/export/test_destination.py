import errno
import os
from pathlib import Path

import pytest

from dashboard.export.destination import KeptElsewhere, replacing_set
from tests.harness.command import NINE, run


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
    with pytest.raises(KeptElsewhere, match=r"a-new-0\.png.* to .*a-new-2\.png"):
        write_three(tmp_path)
    assert texts(tmp_path) == old | {f"a-new-{number}.png": "new" for number in range(3)}


def test_a_folder_in_the_way_stops_the_set(tmp_path):
    (tmp_path / "a-1.png").mkdir()
    with pytest.raises(ValueError, match="is a folder"):
        write_three(tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["a-1.png"]

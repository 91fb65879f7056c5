import errno
import io
import os
import sys

import pytest

from tests.harness.command import NINE, run


def invalid(*_arguments):
    raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize("method", ["write", "flush"])
def test_a_pipe_closed_as_on_windows_ends_quietly(capsys, monkeypatch, method):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", type("Closed", (io.StringIO,), {method: invalid})())
        assert run("sample", *NINE) == 0
    assert capsys.readouterr().err == ""


def test_the_same_error_from_a_file_is_reported(capsys, monkeypatch, tmp_path):
    monkeypatch.setattr(os, "replace", invalid)
    assert run("sample", *NINE, "-o", tmp_path / "a.csv") == 1
    assert "Invalid argument" in capsys.readouterr().err

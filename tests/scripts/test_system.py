"""Set-up on a machine that has no nginx, with an apt-get of the test's own."""

import os
import shutil

import pytest

from scripts import system

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in for apt-get is a shell script")


@pytest.fixture
def apt(tmp_path, monkeypatch):
    which = shutil.which
    monkeypatch.setattr(shutil, "which", lambda program: which(program, path=tmp_path))
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.delenv("CI", raising=False)

    def script(body):
        (tmp_path / "apt-get").write_text(f"#!/bin/sh\ncd '{tmp_path}'\n{body}\n")
        (tmp_path / "apt-get").chmod(0o755)

    return script


def test_a_missing_nginx_is_installed(apt):
    apt('case "$*" in *"install -y nginx-light") cp apt-get nginx;; esac')
    system.install_nginx()
    assert shutil.which("nginx")


def test_a_failure_to_install_is_a_warning_at_home_and_an_error_in_ci(apt, monkeypatch, capsys):
    apt("exit 100")
    system.install_nginx()
    assert "nginx could not be installed" in capsys.readouterr().err
    monkeypatch.setenv("CI", "1")
    with pytest.raises(SystemExit, match="nginx could not be installed"):
        system.install_nginx()


def test_browsers_that_cannot_be_installed_are_named(apt):
    apt("exit 100")
    with pytest.raises(SystemExit, match="firefox-esr, webkit2gtk-driver, xvfb"):
        system.install_firefox_and_webkit()

"""The site's folder, its cache and its wheel. `tests/browser/test_site.py` builds a whole one."""

import hashlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import threading

import pytest

from dashboard.cli import main as ginibre
from dashboard.hosts.site import folder, installer, python, runtime
from scripts.environment import ROOT


def listing(root):
    files = [path for path in root.rglob("*") if path.is_file() and path.name != folder.LOCK]
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}


def write(root, **files):
    addressed = {folder.address_of(name, data): data for name, data in files.items()}
    folder.check(root)
    folder.write(root, f"{folder.MARK}{sorted(addressed)}", addressed)
    return addressed


@pytest.fixture
def cache(tmp_path, monkeypatch):
    (path := tmp_path / "cache").mkdir()
    monkeypatch.setattr(runtime, "cache_folder", lambda: path)
    return path


def test_a_rebuild_keeps_what_is_the_same_and_what_is_not_ours_and_drops_the_rest(tmp_path):
    root = tmp_path / "new" / "site"
    old = write(root, runtime=b"same", talk=b"old")
    (root / "CNAME").write_text("mine")
    new = write(root, runtime=b"same", talk=b"new")
    assert len(old.keys() & new.keys()) == 1
    assert listing(root).keys() == {*new, "CNAME", "index.html"}


def test_an_interrupted_rebuild_leaves_the_old_site_whole(tmp_path, monkeypatch):
    write(tmp_path, talk=b"old")
    before, replacing = listing(tmp_path), folder.replacing
    monkeypatch.setattr(folder, "replacing", lambda path: 1 / 0 if path.name == "index.html" else replacing(path))
    with pytest.raises(ZeroDivisionError):
        write(tmp_path, talk=b"new")
    assert before.items() <= listing(tmp_path).items()


def test_a_build_that_starts_in_the_middle_of_another_leaves_a_whole_site(tmp_path, monkeypatch):
    second, replacing = threading.Thread(target=lambda: write(tmp_path, talk=b"second")), folder.replacing

    def overtaken(path):
        if path.name == "index.html" and threading.current_thread() is not second:
            second.start()
            second.join(0.5)
        return replacing(path)

    monkeypatch.setattr(folder, "replacing", overtaken)
    write(tmp_path, talk=b"first")
    second.join()
    files, address = listing(tmp_path), folder.address_of("talk", b"second")
    assert (files.keys(), address.encode() in files["index.html"]) == ({address, "index.html"}, True)


def test_the_wheel_has_all_of_the_program_and_no_draft_that_lies_in_a_clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "dashboard", package := tmp_path / "dashboard")
    for draft in ("tours/draft.md", "tours/cells.csv", "tours/marks.py", "tours/a.toml", "exam.md", "static/js/a.js~"):
        (package / draft).write_text("mine")
    monkeypatch.setattr(python, "_HERE", package / "hosts" / "site")
    whole = {f"{top}/{name}" for top in ("dashboard", "ginibre_core") for name in listing(ROOT / top)}
    assert python.own_files().keys() == {name for name in whole if "__pycache__" not in name and "/." not in name}


@pytest.mark.parametrize("name", ["thesis.tex", "index.html"])
def test_someone_elses_folder_is_left_alone(tmp_path, capsys, name):
    (tmp_path / name).write_text("mine")
    assert ginibre(["site", str(tmp_path)]) == 2
    assert f"holds '{name}' and is not a site" in capsys.readouterr().err
    assert ginibre(["site", str(tmp_path / name / "site")]) == 2
    assert "is a file" in capsys.readouterr().err
    assert listing(tmp_path) == {name: b"mine"}


def test_a_new_repository_is_as_good_as_an_empty_folder(tmp_path):
    (tmp_path / ".git").mkdir()
    write(tmp_path, talk=b"")
    assert (tmp_path / ".git").is_dir()


@pytest.mark.slow
def test_with_no_network_it_says_so_and_leaves_the_old_site(tmp_path, cache, monkeypatch, capsys):
    write(tmp_path / "site", talk=b"old")
    before = listing(tmp_path / "site")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        nowhere = f"http://127.0.0.1:{closed.getsockname()[1]}"
        for name in ("npm_config_registry", "NPM_CONFIG_REGISTRY", "PIP_INDEX_URL", "PIP_EXTRA_INDEX_URL"):
            monkeypatch.setenv(name, nowhere)
        monkeypatch.setenv("npm_config_cache", str(cache / "npm"))
        assert ginibre(["site", str(tmp_path / "site")]) == 1
        with pytest.raises(OSError, match=r"could not fetch msgspec(?s:.*)pip said:(?s:.*)(onnection|msgspec==)"):
            runtime.files_of(runtime.WHEELS[1])
    assert "could not fetch pyodide" in capsys.readouterr().err
    assert listing(tmp_path / "site") == before


def test_a_tool_that_fails_is_quoted_though_it_never_says_error():
    assert "No module named absent" in runtime.complaint_of([sys.executable, "-m", "absent"])


@pytest.mark.slow
def test_it_compiles_in_a_temporary_folder_with_any_name(tmp_path, monkeypatch):
    (scratch := tmp_path / "Temp (x86) é #1 100%").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.setattr(runtime, "cached", lambda _name, _sources, make: make())
    assert "dashboard/hosts/site/worker.pyc" in runtime.unzipped(python.worker_files()["program.zip"])


def test_a_file_is_fetched_once_and_only_kept_with_the_right_hash(cache, monkeypatch):
    wheel, fetches = runtime.zipped({"a.py": b"1"}), []
    pin = runtime.Pin("a", "1", hashlib.sha256(wheel).hexdigest())

    def fetch(_command, place):
        fetches.append((place / "a.whl").write_bytes(wheel))
        return ""

    monkeypatch.setattr(runtime, "complaint_of", fetch)
    monkeypatch.setattr(runtime, "WHEELS", (pin, forged := pin._replace(name="b", sha256="0" * 64)))
    assert runtime.files_of(pin) == runtime.files_of(pin) == {"a.py": b"1"}
    (cache / "a-1").write_bytes(b"damaged")
    assert (runtime.files_of(pin), len(fetches)) == ({"a.py": b"1"}, 2)
    with pytest.raises(OSError, match=f"SHA-256 {pin.sha256}, not 000"):
        runtime.files_of(forged)
    assert [path.name for path in cache.iterdir()] == ["a-1"]


def test_a_stale_or_damaged_result_is_made_again(cache):
    def result(source, made):
        return runtime.cached("work", {"source": source}, lambda: {"made": made})["made"]

    assert [result(b"1", b"first"), result(b"1", b"unused"), result(b"2", b"second")] == [b"first", b"first", b"second"]
    whole = (cache / "work.zip").read_bytes()
    for damaged in (b"", whole[:-30], whole.replace(b"second", b"sEcond")):
        (cache / "work.zip").write_bytes(damaged)
        assert result(b"2", b"third") == b"third"


@pytest.mark.slow
def test_the_wheel_that_a_site_offers_installs_and_builds_a_site_of_its_own(tmp_path):
    (wheel := tmp_path / installer.WHEEL_NAME).write_bytes(installer.wheel())
    target = tmp_path / "installed"
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", target, wheel]
    subprocess.run(pip, check=True)
    environment = os.environ | {"PYTHONPATH": str(target)}
    subprocess.run([target / "bin" / "ginibre", "site", "public"], check=True, cwd=tmp_path, env=environment)
    assert next((tmp_path / "public").glob("*/*.whl")).read_bytes() == wheel.read_bytes()

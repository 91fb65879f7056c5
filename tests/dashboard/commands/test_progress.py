from types import SimpleNamespace

from dashboard.commands import progress


def test_a_log_gets_a_line_now_and_then(capsys, monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 0)
    monkeypatch.setattr(progress, "time", clock)
    with progress.progress_bar("samples") as advance:
        for second in range(35):
            clock.monotonic = lambda second=second: second
            advance(second, 1200)
    assert capsys.readouterr() == (
        "",
        "ginibre: 10 of 1,200 samples done after 00:10\nginibre: 30 of 1,200 samples done after 00:30\n",
    )

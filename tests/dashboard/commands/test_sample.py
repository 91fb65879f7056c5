import pytest

from dashboard.cli import main
from dashboard.picture.run import Run
from dashboard.state.settings import Settings
from ginibre_core import Disc, sample
from ginibre_core.sampling import sampler


@pytest.fixture
def run(capsys):
    def run(words):
        status = main(["sample", "--seed", "1", *words.split()])
        printed = capsys.readouterr()
        points = [complex(*map(float, line.split(","))) for line in printed.out.splitlines()[1:]]
        return status, points, printed.err

    return run


def test_the_sweep_is_a_method(run):
    assert run("--model disc --radius 8 --method sweep") == (0, sample(Disc(8), 1, "sweep").tolist(), "")


def test_past_2000_points_the_command_an_export_the_library_and_the_page_agree(run, tmp_path):
    # The page goes by R², which is past 2,000 here although the mean count rounds to it.
    words, model = "--model disc --radius 44.725 --beta 0.2", Disc(44.725, 0.2)
    points = sample(model, 1, "sweep").tolist()
    assert run(words) == (0, points, "")
    assert sample(model, 1).tolist() == points
    assert Run(Settings(model="disc", radius=44.725, beta=0.2, seed=1), whole=True).last.points.tolist() == points
    assert main(["export", "--seed", "1", *words.split(), "-o", str(tmp_path / "a.csv")]) == 0
    assert (tmp_path / "a.csv").read_text().splitlines()[-1] == f"{points[-1].real!r},{points[-1].imag!r}"


def test_too_many_points_in_all_are_refused_at_once(run):
    status, points, errors = run("--n 100000 --samples 1000000")
    assert (status, points) == (2, [])
    assert "100,000,000 points in all; draw at most 1,000 at a time" in errors


def test_a_method_past_its_limit_is_refused(run):
    refusal = "ginibre: the sequential method takes at most 20,000 points, got 30,000; "
    refusal += "the sweep method takes up to 100,000\n"
    assert run("--n 30000 --method sequential") == (2, [], refusal)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--model truncated --n 5 --radius 1", "leave out --radius, or use --model truncated-disc"),
        ("--model disc --n 16", "--n 16 applies to --model truncated or "),
        ("--model waves --radius 2", "only, not to waves"),
    ],
)
def test_an_option_that_the_model_does_not_take_is_refused(run, words, message):
    status, points, errors = run(words)
    assert (status, points) == (2, [])
    assert message in errors


def test_running_out_of_memory_says_what_to_do(run, monkeypatch):
    def refuse(proposer):
        raise MemoryError

    monkeypatch.setattr(sampler, "Projection", refuse)
    status, points, errors = run("--n 20000 --method sequential")
    assert (status, points) == (1, [])
    assert errors.startswith("ginibre: out of memory: the sequential method needs about 6.7 GB")
    assert "lower N, or use the sweep" in errors


def test_many_samples_are_numbered_and_empty_ones_are_told_of(capsys):
    assert main(["sample", "--model", "disc", "--radius", "1", "--seed", "3", "--samples", "40"]) == 0
    printed, drawn = capsys.readouterr(), sample(Disc(1), 3, size=40)
    rows = [f"{number},{z.real!r},{z.imag!r}" for number, points in enumerate(drawn) for z in points.tolist()]
    assert printed.out.splitlines() == ["sample,x,y", *rows]
    assert f"{40 - len({row.split(',')[0] for row in rows})} of the 40" in printed.err

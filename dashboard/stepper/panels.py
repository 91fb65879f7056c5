"""The record behind a run, for the "Look closer" panels."""

from dataclasses import replace
from typing import Any

import numpy as np

from ginibre_core import Model
from ginibre_core.arrays import Complexes, Integers, Reals
from ginibre_core.sampling.step import Proposals
from ginibre_core.special import gammainc

from ..picture.run import Run
from ..protocol.messages import Ask
from ..views.cards import band, chart
from ..words import counted, say
from .parts import only_for

_VISIBLE = 1e-3  # of the tallest bar
_RING_SHARES = {"from": 1e-4, "inner": 0.01, "middle": 0.5, "outer": 0.99, "to": 1 - 1e-4}  # of its mass, within
_RING_LEVELS = 20


def coin_count(run: Run) -> int:
    """How many modes have a bar among the coins: those with a chance that can be seen, and all that were kept."""
    choice = run.last.choice
    likely = np.flatnonzero(choice.chances > _VISIBLE * choice.chances.max()).max(initial=0)
    return int(min(max(likely, choice.last) + 2, len(choice.chances)))


def coins(run: Run, _question: Ask) -> dict[str, Any]:
    """Each mode's chance and fate. With coins, also the law of T and the share of each ring inside the disc."""
    choice, count = run.last.choice, coin_count(run)
    modes, chances = np.arange(count), choice.chances[:count]
    kept = np.isin(modes, choice.kept)
    lasts, law = np.arange(-1, count), choice.last_pmf[: count + 1]
    drawn = lasts == choice.last
    first = min(lasts[law > _VISIBLE * law.max()][0], choice.last)
    flips = chart(
        "coins" if run.model.random_count else "no_coins",
        {"bars": (modes[kept], chances[kept]), "faint_bars": (modes[~kept], chances[~kept])},
        x=(-0.6, count - 0.4),
        y=(0, 1.05 * chances.max()),
        modes=counted(run.count, "mode"),
        points=counted(run.count, "point"),
    )
    last = chart(
        "last",
        {"bars": (lasts[drawn], law[drawn]), "faint_bars": (lasts[~drawn], law[~drawn])},
        x=(first - 0.6, count - 0.4),
        y=(0, 1.05 * law.max()),
        last=choice.last,
    )
    record = {"flips": flips, "chances": chances, "kept": choice.kept}
    return record | {"law": last} | _shares(run.model, modes) if run.model.random_count else record


@only_for(Model)
def _shares(model: Model, modes: Integers) -> dict[str, Any]:
    return {"shares": gammainc(modes + 1, model.cut), "beta": model.thinning}


def proposals(run: Run, _question: Ask) -> dict[str, Any]:
    """Element m of `steps` is what was tried when m points were down; null for a point placed by hand."""
    records = [step.proposals for step in run.steps[1:]]
    numbers = [number for number, record in enumerate(records, 1) if record]
    drawn = [record for record in records if record]
    counts, expected = [len(record) for record in drawn], [record.expected for record in drawn]
    costs = [_cost(run.settings.used_proposal, drawn, run.count)] if drawn else []
    if drawn and run.settings.allows_uniform:
        other = "uniform" if run.settings.proposal == "mixture" else "mixture"
        try:
            twin = Run(replace(run.settings, proposal=other))
            costs.append(_cost(other, [step.proposals for step in twin.steps if step.proposals], run.count))
        except ValueError:
            pass  # a hand-placed point is impossible in the other run, so there is nothing to compare
    return {
        "steps": [record and _tried(record) for record in records],
        "chart": chart(
            "proposals",
            {"simulation": (numbers, counts), "theory": (numbers, expected)},
            x=(0.4, run.count + 0.6),
            y=(0.8, 1.5 * max([*counts, *expected, 10])),
            log=True,
            law=say(f"cost.law_{run.settings.used_proposal}"),
        ),
        "costs": sorted(costs),
        "rings": _rings(run) if drawn and drawn[0].modes is not None else None,
    }


def _rings(run: Run) -> dict[int, dict[str, Any]]:
    """For each kept mode: the radii in `_RING_SHARES`, and its mass from the first to the last, in % of its peak."""
    model = run.settings.build_ginibre()
    basis, shares = model.basis(run.last.modes).natural, np.array([*_RING_SHARES.values()])
    rings = {}
    for mode, radii in zip(basis.modes, np.sqrt(basis.squared_radii(shares[:, None])).T / model.scale, strict=True):
        mass = run.masses(mode[None], np.linspace(radii[0], radii[-1], _RING_LEVELS) + 0j)[0]
        sizes = {name: float(f"{radius:.4g}") for name, radius in zip(_RING_SHARES, radii, strict=True)}
        rings[int(mode)] = sizes | {"levels": np.rint(100 * mass / mass.max()).astype(int)}
    return rings


def bound_slice(run: Run, question: Ask) -> dict[str, Any]:
    """p_i, the paper's bound and this sampler's along the horizontal line through the newest point, and their costs."""
    step = run.step(question.index)
    height = float((step.points[-1] if len(step.points) else run.plane.box.at(0)).imag)
    x = np.linspace(run.plane.box.left, run.plane.box.right, min(60 + 4 * run.count, 500))
    z = np.where(run.model.contains(x + 1j * height), x + 1j * height, np.nan)
    density, bound = step.density(z), step.bound(z)
    used, ours = _own_bound(run, z, step.remaining) if step.remaining else (bound, 0)
    name = "slice_done" if not step.remaining else "slice_exact" if len(step.points) < 2 else "slice"
    wasted = band(x, np.nan_to_num(density), np.nan_to_num(bound))
    return {
        "height": height,
        "chart": chart(
            name,
            {"band": wasted, "theory": (x, density), "bound": (x, bound), "limit": (x, used)},
            x=(x[0], x[-1]),
            y=(0, 1.1 * np.nan_to_num(used).max() or 1),
            cost=run.layout.bound_total(run.steps[0], step, run.plane.places()[4::8, 4::8]) if step.remaining else 1,
            ours=ours,
            own=say(f"cost.bound_{run.settings.used_proposal}"),
        ),
    }


def _own_bound(run: Run, z: Complexes, remaining: int) -> tuple[Reals, float]:
    """The bound at `z` that the run's proposals come from with so many points `remaining`, and its total."""
    if run.settings.used_proposal == "mixture":
        return run.count / remaining * run.steps[0].density(z), run.count / remaining
    model = run.settings.build_ginibre()
    level = model.basis(run.last.modes).natural.ceiling * model.scale**2 / remaining
    return np.where(np.isnan(z), np.nan, level), level * np.pi * model.rim**2


def _tried(record: Proposals) -> dict[str, Any]:
    places = {"x": record.points.real, "y": record.points.imag}
    return places | {"modes": record.modes, "chances": record.chances, "draws": record.draws}


def _cost(proposal: str, records: list[Proposals], count: int) -> str:
    return say(
        f"cost.{proposal}",
        scope=say("cost.all" if len(records) == count else "cost.some", points=counted(len(records), "point")),
        total=counted(sum(map(len, records)), "proposal"),
        expected=sum(record.expected for record in records),
    )

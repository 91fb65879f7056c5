"""Saved links hold only a seed. If this fails, old links show other pictures: mend the code, not the table."""

import pytest

from ginibre_core import Circle, Conditioned, Disc, Modes, Rectangle, Truncated, TruncatedDisc, sample, steps
from ginibre_core.processes.hyperbolic import Hyperbolic
from ginibre_core.processes.legendre import Legendre
from ginibre_core.processes.waves import Waves

# model, options, seed, number of points, last point, sum of the points
PINNED = [
    (Truncated(8), {}, 0, 8, 0.2840918009+2.3242028594j, -1.8689911163-1.6751154069j),
    (Truncated(8), {}, 1, 8, 2.2425589413-2.1996553168j, -1.6089660318+1.0822612793j),
    (Truncated(8), {}, 2026, 8, 0.4789486767-0.2854630852j, 4.0921089150-0.0811621745j),
    (Disc(3.0, 1.0), {}, 0, 10, -0.8636351375-0.7553732440j, -1.6293049949+1.0342216916j),
    (Disc(3.0, 1.0), {}, 1, 10, 1.2240340763+0.5011371120j, 1.2498133359-5.5705117795j),
    (Disc(3.0, 1.0), {}, 2026, 8, 2.0364564740+1.3448301730j, 4.7787498539-1.0024300127j),
    (Disc(3.0, 0.5), {}, 0, 8, 2.2078705795-0.8404238709j, -0.6618841352+1.9649751914j),
    (Disc(3.0, 0.5), {}, 1, 10, -1.1997898296+1.3152348825j, -0.8556176703-3.1636274037j),
    (Disc(3.0, 0.5), {}, 2026, 6, 1.5120059495+0.2261778522j, 3.5999286553-0.5983253448j),
    (TruncatedDisc(12, 3.0), {}, 0, 9, 1.1947255008-2.1795518181j, 1.6368620339-3.9082355303j),
    (TruncatedDisc(12, 3.0), {}, 1, 10, 1.9296170832-0.0467939274j, 0.9622609517+0.0056682660j),
    (TruncatedDisc(12, 3.0), {}, 2026, 8, 2.0364564740+1.3448301730j, 4.7787498539-1.0024300127j),
    (Conditioned(9, 2.0), {}, 0, 9, 0.2029498616+1.6603669905j, -1.7867774954+0.2639847846j),
    (Conditioned(9, 2.0), {}, 1, 9, 0.1550587109-1.3267219141j, -0.8951699148-0.2555800115j),
    (Conditioned(9, 2.0), {}, 2026, 9, 0.7395427687-0.1635067119j, 1.7873459694+0.5222005624j),
    (Conditioned(300, 1.0), {}, 0, 300, -0.0817721928-0.8332449523j, -0.5226810099+0.2305499230j),
    (Conditioned(300, 1.0), {}, 1, 300, -0.6840823520+0.5367519586j, 0.3701368537-0.0552912135j),
    (Conditioned(300, 1.0), {}, 2026, 300, -0.2778642635+0.2866091058j, 0.0030091448+0.2539893454j),
    (Conditioned(9, 2.0), {'proposal': 'uniform'}, 0, 9, 0.2165405912+1.7715550382j, 0.6913274342-0.8057996516j),
    (Conditioned(9, 2.0), {'proposal': 'uniform'}, 1, 9, 1.3827794915-0.2494135474j, -1.7232343489+2.0720617610j),
    (Conditioned(9, 2.0), {'proposal': 'uniform'}, 2026, 9, 0.4053764443-0.0896253365j, 0.3793187499+0.0675761196j),
    (Conditioned(9, 2.0), {'given': {3: 0.5j}}, 0, 9, -0.6684832975+1.1124488385j, -0.2413800765-1.4011027401j),
    (Conditioned(9, 2.0), {'given': {3: 0.5j}}, 1, 9, -0.4025614624-1.0422512376j, -1.6788960787-0.2220869289j),
    (Conditioned(9, 2.0), {'given': {3: 0.5j}}, 2026, 9, 0.7395427687-0.1635067119j, -0.1069516920+1.4388428371j),
    (Legendre(12), {}, 2026, 12, 0.1657307295+0.5687225338j, 0.4950553634+0.9098870353j),
    (Waves(21), {}, 2026, 21, 0.1283444014+0.5287591672j, 10.0746814597+11.7283696634j),
    (Hyperbolic(4), {}, 2026, 9, 0.8244252617+0.4900572343j, 0.5507886286+2.3324753577j),
    (Modes(lambda z: [1, z, z.real**3], Rectangle(0, 2, 0, 1)), {},
     2026, 3, 1.0799332024+0.8710715182j, 2.9738699929+1.7673452122j),
    (Modes(lambda z: [1, z, z**2], Circle(0, 0, 1), 0.8), {},
     2026, 2, 0.6221118622+0.2932694776j, 0.1208378746-0.1801033410j),
]  # fmt: skip

# The same for the sweep, which has no options. The largest reach its widest rings.
SWEPT = [
    (Truncated(8), 0, 8, 0.1233243723-0.9739930527j, -1.5250111296+1.1623431890j),
    (Truncated(300), 2026, 300, -9.1615107894+13.3296607600j, 8.8415956087+5.7833357320j),
    (Disc(15.0, 1.0), 0, 222, 5.3571751127-11.8661937377j, 58.3835879657+12.8215477456j),
    (Disc(12.0, 0.05), 1, 149, 0.9746083413-11.8966683133j, -81.4063516263-14.1426255243j),
    (TruncatedDisc(200, 13.0), 0, 167, -9.1058776619+7.9542982118j, -27.0510653587-12.9362346287j),
    pytest.param(
        Conditioned(2001, 1.0), 0, 2001, -0.8647520001-0.2345799957j, -1.1479850802+0.2185321562j,
        marks=pytest.mark.slow,
    ),
    (Disc(20.0, 0.1), 2026, 385, -6.6596858089-17.9538499222j, -179.3680539469+64.9693357734j),
]  # fmt: skip


@pytest.mark.parametrize(("model", "options", "seed", "count", "last", "total"), PINNED)
def test_a_seed_keeps_its_points(model, options, seed, count, last, total):
    points = list(steps(model, seed, **options))[-1].points
    assert (len(points), points[-1], points.sum()) == pytest.approx((count, last, total), abs=1e-9)


@pytest.mark.parametrize(("model", "seed", "count", "last", "total"), SWEPT)
def test_a_seed_keeps_its_swept_points(model, seed, count, last, total):
    points = sample(model, seed, "sweep")
    assert (len(points), points[-1], points.sum()) == pytest.approx((count, last, total), abs=1e-8)

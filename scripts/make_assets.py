"""Remake every picture in assets/ with the product itself."""

from pathlib import Path

from dashboard.cli import main as ginibre
from dashboard.views.paper import PRINTED_STEPS
from tests.harness.chromium import chromium
from tests.harness.page import Tab
from tests.harness.server import Server

ASSETS = Path(__file__).resolve().parents[1] / "assets"


def figure_link(number: int) -> str:
    return f"?view=paper&figure={number}"


def export(name: str, *options: str) -> None:
    if status := ginibre(["export", *options, "-o", str(ASSETS / name)]):
        raise SystemExit(status)


def main() -> None:
    export("sampling.gif", "--model", "conditioned", "--n", "16", "--radius", "4", "--seed", "2")
    for number in (1, 4):
        export(
            f"paper-{number}.png",
            "--link",
            figure_link(number),
            "--view",
            "sampler",
            "--steps",
            ",".join(map(str, PRINTED_STEPS)),
        )
    with Server() as server, chromium() as browser:
        for name, query, part, size in [
            ("dashboard.png", "?model=conditioned&n=30&radius=4&seed=6&step=5&panel=determinant", ".app", (1280, 720)),
            ("paper-2.png", figure_link(2), ".cards", (1280, 720)),
            ("paper-3.png", figure_link(3), ".card", (1000, 860)),
        ]:
            tab = Tab(browser, server.url, size, device_scale_factor=1.5).open(server.url + query)
            tab.page.wait_for_timeout(1500)
            tab.find(f"{part}:visible").screenshot(path=ASSETS / name)


if __name__ == "__main__":
    main()

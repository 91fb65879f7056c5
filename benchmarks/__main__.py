"""Run the benchmarks and print their tables in Markdown."""

import argparse
import os
import platform

from . import classroom, fit, fit_accuracy, page, sampler, scaling

SUITES = {
    "sampler": sampler.measure,
    "scaling": scaling.measure,
    "fit": fit.measure,
    "fit-accuracy": fit_accuracy.measure,
    "page": page.measure,
    "classroom": classroom.measure,
}

parser = argparse.ArgumentParser(prog="benchmarks", description=__doc__)
parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)} (default: all)")
names = parser.parse_args().suites or list(SUITES)
if unknown := set(names) - set(SUITES):
    parser.error(f"the suites are {', '.join(SUITES)}, not {', '.join(unknown)}")

print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in names:
    print(f"\n## {name}\n")
    for index, row in enumerate(SUITES[name]()):
        print(f"| {' | '.join(row)} |" + ("" if index else "\n|" + "---|" * len(row)), flush=True)

"""Run the benchmarks and print their tables in Markdown."""

import argparse
import os
import platform
from pkgutil import resolve_name

# Each is imported only if it is run, since some need libraries to compare with.
USUAL = "sampler modes scaling fit fit-accuracy start page site saving lecture classroom crowd waiting"
SUITES = {name: f"{name.replace('-', '_')}:measure" for name in USUAL.split()}
# These run only when named.
LONG_SUITES = {"checking": "checking:measure", "sweep": "sweep:measure", "large": "sweep:check_large"}
KNOWN = SUITES | LONG_SUITES

parser = argparse.ArgumentParser(prog="benchmarks", description=__doc__)
parser.add_argument(
    "suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(KNOWN)} (default: {', '.join(SUITES)})"
)
names = parser.parse_args().suites or list(SUITES)
if unknown := set(names) - set(KNOWN):
    parser.error(f"the suites are {', '.join(KNOWN)}, not {', '.join(unknown)}")

print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in names:
    print(f"\n## {name}\n")
    for index, row in enumerate(resolve_name(f"{__package__}.{KNOWN[name]}")()):
        print(f"| {' | '.join(row)} |" + ("" if index else "\n|" + "---|" * len(row)), flush=True)

"""The `ginibre` command with 19 simulations a fit, the fewest that can reach a verdict, in place of 199."""

import sys

SERVE = (sys.executable, "-P", __file__, "serve", "--no-browser")

if __name__ == "__main__":
    from dashboard.cli import main
    from dashboard.your_points import view

    view.SIMULATIONS = 19
    raise SystemExit(main())

"""Run import-linter, which cannot be started with `python -m`. Its contracts are in pyproject.toml."""

from importlinter.cli import lint_imports

if __name__ == "__main__":
    raise SystemExit(lint_imports(no_cache=True, no_logo=True))

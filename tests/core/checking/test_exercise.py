from pathlib import Path

import nbformat
import numpy as np
import pytest


@pytest.mark.slow
def test_the_solution_has_the_density_and_passes(capsys):
    notebook = nbformat.read(Path(__file__).parents[3] / "examples" / "exercise.ipynb", 4)
    nbformat.validate(notebook)
    names = {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    np.testing.assert_allclose(names["mine"], names["step"].density(names["places"]), atol=1e-14)
    assert names["result"].passed
    assert [name for name, test in names["broken"].tests.items() if not test.passed] == ["angles", "close pairs"]
    assert "Usual cause" in capsys.readouterr().out

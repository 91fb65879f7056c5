"""What the joiner refuses. tests/browser/test_joined_scripts.py runs what it accepts."""

import pytest

from dashboard.page import assets
from dashboard.page.joiner import JoinError, join


def joined(folder, **files):
    for name, source in files.items():
        (folder / f"{name}.js").write_text(source, encoding="utf-8")
    return join(folder, "main.js")


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ('import f from "./lib.js";', "only imports of the form"),
        ('import g, { f } from "./lib.js";', "only imports of the form"),
        ('import * as lib from "./lib.js";', "only imports of the form"),
        ('import "./lib.js";', "only imports of the form"),
        ('import { f } from "./lib.js" with { type: "json" };', "only imports of the form"),
        ('import { default as f } from "./lib.js";', "lib.js does not export default"),
        ('import { f, hidden } from "./lib.js";', "lib.js does not export hidden"),
        ('import { f } from "lodash";', 'cannot import "lodash"'),
        ('import { f } from "./lib";', 'cannot import "./lib"'),
        ('import { f } from "../lib.js";', 'cannot import "../lib.js"'),
        ('import { f } from "./gone.js";', "there is no file gone.js"),
        ('import { f } from "./main.js";', "cycle: main.js -> main.js"),
        ('const load = () => import("./lib.js");', "import() and import.meta"),
        ("const here = `${import.meta.url}`;", "import() and import.meta"),
        ('{ import { f } from "./lib.js"; }', "import by name at the top"),
        ('export { f } from "./lib.js";', "export must stand before"),
        ('export * from "./lib.js";', "export must stand before"),
        ("const a = 1; export { a };", "export must stand before"),
        ("export default function g() {}", "export must stand before"),
        ("export let count = 0;", "export a const"),
        ("export var count = 0;", "export a const"),
        ("export const { a } = {};", "destructured export"),
        ("if (true) await 1;", "await outside a function"),
        ("for await (const a of []) {}", "await outside a function"),
        ("const = 3;", "not valid JavaScript"),
    ],
)
def test_what_cannot_be_joined_is_refused_with_its_file_and_line(tmp_path, line, problem):
    with pytest.raises(JoinError, match=r"^main\.js:3: ") as refusal:
        joined(tmp_path, main=f"// ψ\n\n{line}\n", lib="export function f() {}\nconst hidden = 1;")
    assert problem in str(refusal.value)


def test_a_cycle_is_named_where_it_closes(tmp_path):
    with pytest.raises(JoinError, match=r"^b\.js:2: .* main\.js -> a\.js -> b\.js -> a\.js$"):
        joined(
            tmp_path,
            main='import { a } from "./a.js";',
            a='import { b } from "./b.js";\nexport const a = 1;',
            b='export const b = 1;\nimport { a } from "./a.js";',
        )


def test_every_script_of_the_page_can_be_joined():
    folder = assets.STATIC
    for path in folder.rglob("*.js"):
        name = path.relative_to(folder).as_posix()
        assert name == "hosts/site/worker.js" or f'$modules["{name}"] =' in assets.script(name)  # that one stands alone


def test_a_sheet_brings_the_sheets_that_it_imports():
    assert assets.text("stepper/formula.css") in assets.styles("stage")
    assert "@import" not in assets.styles(*(path.stem for path in assets.STATIC.rglob("*.css")))

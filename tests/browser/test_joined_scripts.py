"""A joined script must do what the browser does with the separate files."""

import pytest

from dashboard.page.joiner import join

LIBRARY = "export const f = () => 'f', two = 2;\nexport class Box {}\nexport async function* many() { await 1; }"
CASES = {
    "an alias, in single quotes, with no semicolon": {
        "main.js": "import { f as g } from './lib.js'\nconst f = 1\nexport const result = [f, g()]",
    },
    "an import on several lines, below its first use": {
        "main.js": "export const result = [f(), two, Box.name, many.name];\n"
        'import {\n  f, // ψ\n  two,\n  /* } */ Box,\n  many,\n} from "./lib.js";',
    },
    "words that only look like an import": {
        "main.js": '/*\nimport { a } from "./gone.js";\n*/\n'
        'export const result = [`\nimport { f } from "./lib.js";\nexport default 1`, /import("`)/.source];',
    },
    "one name in two files": {
        "main.js": 'import { a } from "./a.js";\nconst size = 1;\nexport const result = [size, a()];',
        "a.js": "const size = 2;\nexport function a() { return size; } // no new line after this",
    },
    "a name that is also a global": {
        "main.js": 'import { a } from "./a.js";\nexport const Math = 1;\nexport const result = a();',
        "a.js": "export const a = () => Math.max(1, 2);",
    },
    "a file that two others import, from folders": {
        "main.js": 'import { a } from "./parts/a.js";\nimport { log } from "./log.js";\nexport const result = log;',
        "parts/a.js": 'import { log } from "../log.js";\nexport const a = log.push("a");',
        "log.js": 'export const log = ["log"];',
    },
}


@pytest.mark.parametrize("files", CASES.values(), ids=CASES)
def test_joining_changes_nothing(browser, tmp_path, files):
    (tmp_path / "parts").mkdir()
    for name, source in (files | {"lib.js": LIBRARY, "index.html": ""}).items():
        (tmp_path / name).write_text(source, encoding="utf-8")
    (tmp_path / "joined.js").write_text(join(tmp_path, "main.js"), encoding="utf-8")
    with browser.new_page() as page:
        page.route("**", lambda route: route.fulfill(path=tmp_path / route.request.url.split("/", 3)[3]))
        page.goto("http://localhost/index.html")
        load = "async (file) => ({ ...(await import(file)) })"
        separate = page.evaluate(load, "/main.js")
        assert separate["result"]
        assert page.evaluate(load, "/joined.js") == separate

"""Join JavaScript modules into one, with no need for Node. Each file keeps a scope of its own.

It takes `import { f, g as h } from "./file.js"`, and `export` before a function, a class or a const.
Whatever else would not mean the same once joined is refused, with its file and line.
"""

import json
import posixpath
from collections.abc import Iterator
from pathlib import Path

import tree_sitter_javascript
from tree_sitter import Language, Node, Parser

_JAVASCRIPT = Language(tree_sitter_javascript.language())
_FUNCTIONS = {
    "arrow_function",
    "function_declaration",
    "function_expression",
    "generator_function",
    "generator_function_declaration",
    "method_definition",
}


class JoinError(ValueError):
    """A script that cannot be joined."""


def join(folder: Path, entry: str) -> str:
    """One module that runs `entry` after all that it imports, and exports what `entry` does."""
    joined: dict[str, _Module] = {}

    def add(*chain: str) -> _Module:
        module = _Module(folder, chain[-1])
        for statement, file, names in module.imports:
            if file in chain:
                raise module.fault(statement, f"the imports form a cycle: {' -> '.join([*chain, file])}")
            if not (folder / file).is_file():
                raise module.fault(statement, f"there is no file {file}")
            offered = (joined.get(file) or add(*chain, file)).exports
            if missing := [name for name in names.values() if name not in offered]:
                raise module.fault(statement, f"{file} does not export {', '.join(missing)}")
        joined[module.file] = module
        return module

    exports = add(entry).exports
    parts = ["const $modules = {};", *(module.wrapped() for module in joined.values())]
    # Under other names, since a top-level name here would hide a global of that name from every file.
    parts += [f"const $_{name} = {_slot(entry)}.{name};\nexport {{ $_{name} as {name} }};" for name in exports]
    return "\n".join(parts) + "\n"


class _Module:
    def __init__(self, folder: Path, file: str) -> None:
        self.file = file
        self.imports: list[tuple[Node, str, dict[str, str]]] = []  # statement, file, {name here: name there}
        self.exports: list[str] = []
        self._source = (folder / file).read_text(encoding="utf-8").encode()
        self._cuts: list[tuple[int, int]] = []
        program = Parser(_JAVASCRIPT).parse(self._source).root_node
        self._check(program)
        for statement in program.children:
            if statement.type == "import_statement":
                self._read_import(statement)
            elif statement.type == "export_statement":
                self._read_export(statement)

    def fault(self, node: Node, problem: str) -> JoinError:
        line = self._source.count(b"\n", 0, node.start_byte) + 1
        return JoinError(f"{self.file}:{line}: {problem}")

    def wrapped(self) -> str:
        body = bytearray(self._source)
        for start, end in reversed(self._cuts):
            del body[start:end]
        lines = [f"{_slot(self.file)} = (() => {{"]
        for _statement, file, names in self.imports:
            pairs = (here if here == there else f"{there}: {here}" for here, there in names.items())
            lines.append(f"const {{ {', '.join(pairs)} }} = {_slot(file)};")
        return "\n".join([*lines, body.decode().strip(), f"return {{ {', '.join(self.exports)} }};", "})();"])

    def _check(self, program: Node) -> None:
        for node, in_function in _walk(program):
            if node.is_error or node.is_missing:
                raise self.fault(node, "this is not valid JavaScript")
            parent = node.parent if node.type == "import" else None
            if parent and not (parent.type == "import_statement" and parent.parent == program):
                raise self.fault(node, "import() and import.meta cannot be joined; import by name at the top")
            if node.type == "await" and not in_function:
                raise self.fault(node, "await outside a function cannot be joined; put it in an async function")

    def _read_import(self, statement: Node) -> None:
        parts = _parts(statement)
        clauses = _parts(parts[0])
        if [node.type for node in (*parts, *clauses)] != ["import_clause", "string", "named_imports"]:
            raise self.fault(statement, 'only imports of the form import { f, g as h } from "./file.js" can be joined')
        path = _text(parts[1])[1:-1]
        file = posixpath.normpath(posixpath.join(posixpath.dirname(self.file), path))
        if not path.startswith(("./", "../")) or not path.endswith(".js") or file.startswith("../"):
            raise self.fault(statement, f'cannot import "{path}"; name one of our own files, as in "./file.js"')
        names = {_text(name.children[-1]): _text(name.children[0]) for name in _parts(clauses[0])}
        self.imports.append((statement, file, names))
        self._cuts.append((statement.start_byte, statement.end_byte))

    def _read_export(self, statement: Node) -> None:
        declaration = statement.child_by_field_name("declaration")
        if not declaration or any(word.type == "default" for word in statement.children):
            raise self.fault(statement, "export must stand before a function, a class or a const, without default")
        if declaration.children[0].type in ("let", "var"):
            raise self.fault(statement, "other files would not see this variable change; export a const")
        for declared in _parts(declaration) if declaration.type == "lexical_declaration" else [declaration]:
            name = declared.child_by_field_name("name")
            if not name or name.type != "identifier":
                raise self.fault(statement, "a destructured export cannot be joined; export each name by itself")
            self.exports.append(_text(name))
        self._cuts.append((statement.start_byte, declaration.start_byte))


def _walk(program: Node) -> Iterator[tuple[Node, bool]]:
    """Every node in reading order, and whether it lies in a function."""
    waiting = [(program, False)]
    while waiting:
        node, in_function = waiting.pop()
        yield node, in_function
        in_function = in_function or node.type in _FUNCTIONS
        waiting += [(child, in_function) for child in reversed(node.children)]


def _parts(node: Node) -> list[Node]:
    return [child for child in node.named_children if child.type != "comment"]


def _text(node: Node) -> str:
    return (node.text or b"").decode()


def _slot(file: str) -> str:
    return f"$modules[{json.dumps(file)}]"

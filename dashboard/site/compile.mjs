// Runs `compile.py` under Pyodide, in Node. Both lie in the working folder, beside Pyodide's files.
const { loadPyodide } = await import(new URL("pyodide.mjs", import.meta.url).href);
try {
  const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
  pyodide.mountNodeFS("/build", ".");
  pyodide.runPython(pyodide.FS.readFile("/build/compile.py", { encoding: "utf8" }));
} catch (error) {
  console.error(error.message); // Node would print the whole of Pyodide's one line of source
  process.exit(1);
}

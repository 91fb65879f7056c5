// The baseline's worker: Pyodide as it is published, loading and importing NumPy and nothing else.
const { loadPyodide } = await import(new URL("pyodide.mjs", import.meta.url).href);
const wheel = fetch("numpy.zip").then((response) => response.arrayBuffer());
const pyodide = await loadPyodide();
pyodide.unpackArchive(await wheel, "wheel");
pyodide.runPython("import numpy");
postMessage("imported");

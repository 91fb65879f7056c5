// Runs Python in a worker of its own; `dashboard/hosts/site/worker.py` is its other half. It is not joined to other files.

const POLL_MS = 100;
const SIGINT = 2;

let begin = null;
let receive = null;
let token = "";

function die(error) {
  const lines = String(error?.message ?? error).trim().split("\n");
  postMessage({ died: lines.at(-1).slice(0, 200) });
}

/**
 * A busy worker gets no message, and sharing memory needs special headers. So the page revokes the address `token`
 * when it has news, which shows at once. The browser's console notes that as a failed request.
 */
function isRevoked() {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", token, false);
    request.send();
    return request.status !== 200;
  } catch {
    return true;
  }
}

/** Python reads this often as it runs, and calls its handler whenever that gives a signal. */
function ticking() {
  let last = 0;
  return {
    get 0() {
      if (performance.now() - last < POLL_MS) return 0;
      last = performance.now();
      postMessage({});
      return SIGINT;
    },
    set 0(_cleared) {},
  };
}

async function start(files) {
  const unpacked = (name, type = "") =>
    new Response(files[name].stream().pipeThrough(new DecompressionStream("gzip")), {
      headers: { "Content-Type": type },
    });
  const imported = async (name) => import(URL.createObjectURL(await unpacked(name, "text/javascript").blob()));
  const bytes = (name) => unpacked(name).arrayBuffer();
  // Pyodide gets its files from here, and so can ask no host for anything.
  self.fetch = async (address) => unpacked(String(address).split("/").at(-1), "application/wasm");
  // It would only log this failure, and then wait for ever.
  const { instantiateStreaming } = WebAssembly;
  WebAssembly.instantiateStreaming = (source, imports) => {
    const instance = instantiateStreaming(source, imports);
    instance.catch(die);
    return instance;
  };
  const [archives, prepared] = [["libraries.zip", "program.zip"].map(bytes), bytes("prepared")];
  const [{ loadPyodide }, wasm] = await Promise.all(["pyodide.mjs", "pyodide.asm.mjs"].map(imported));
  const pyodide = await loadPyodide({
    indexURL: `${self.origin}/`,
    createPyodideModule: wasm.default,
    lockFileContents: JSON.parse(await unpacked("pyodide-lock.json").text()),
    env: { PYTHONDONTWRITEBYTECODE: "1" },
  });
  for (const archive of archives) pyodide.unpackArchive(await archive, "zip");
  const canTell = !isRevoked(); // a host's security policy may forbid the request
  const page = {
    send: (text) => postMessage({ text }),
    has_news: () => canTell && isRevoked(),
    out_of_memory: () => die("it ran out of memory"),
  };
  begin = pyodide.pyimport("dashboard.hosts.site.worker").start(page, pyodide.toPy(new Uint8Array(await prepared)));
  pyodide.setInterruptBuffer(ticking());
  postMessage({ ready: true });
}

addEventListener("unhandledrejection", ({ reason }) => die(reason));
addEventListener("message", ({ data }) => {
  token = data.token;
  if (data.files) start(data.files).catch(die);
  else if (data.history) receive = begin(data.query, JSON.stringify(data.history));
  else if (data.text) receive(data.text);
  else postMessage({});
});

// Runs Bokeh's copy of MathJax under V8, where there is no browser. `talks/typesetting/mathjax.py` loads that after this.

const MOST_COMMANDS = 20_000; // read for one formula, macros and all
const PACKAGES = [
  ...["base", "ams", "amscd", "boldsymbol", "braket", "cancel", "cases", "centernot", "color", "configmacros"],
  ...["enclose", "extpfeil", "gensymb", "mathtools", "newcommand", "textcomp", "textmacros", "upgreek", "verb"],
];

/** As much of an element as MathJax uses. */
class Part {
  attributes = {};
  childNodes = [];
  parentNode = null;
  nodeType = 1;
  className = "";
  style = {};

  constructor(nodeName, nodeValue = "") {
    this.nodeName = nodeName;
    this.nodeValue = nodeValue;
  }
  get firstChild() {
    return this.childNodes[0];
  }
  get lastChild() {
    return this.childNodes.at(-1);
  }
  get nextSibling() {
    return this.parentNode.childNodes[this.parentNode.childNodes.indexOf(this) + 1];
  }
  get textContent() {
    return this.nodeValue + this.childNodes.map((child) => child.textContent).join("");
  }
  setAttribute(key, value) {
    this.attributes[key] = String(value);
  }
  getAttribute(key) {
    return this.attributes[key];
  }
  hasAttribute(key) {
    return key in this.attributes;
  }
  removeAttribute(key) {
    delete this.attributes[key];
  }
  insertBefore(child, following) {
    child.parentNode?.removeChild(child);
    this.childNodes.splice(following ? this.childNodes.indexOf(following) : this.childNodes.length, 0, child);
    return Object.assign(child, { parentNode: this });
  }
  appendChild(child) {
    return this.insertBefore(child, null);
  }
  removeChild(child) {
    this.childNodes.splice(this.childNodes.indexOf(child), 1);
    return Object.assign(child, { parentNode: null });
  }
  replaceChild(child, old) {
    this.insertBefore(child, old);
    return this.removeChild(old);
  }
  cloneNode() {
    const twin = Object.assign(new Part(this.nodeName, this.nodeValue), { attributes: { ...this.attributes } });
    for (const child of this.childNodes) twin.appendChild(child.cloneNode());
    return twin;
  }
  /** Only a letter that MathJax's fonts lack is measured, and the viewer's font is unknown, so this is a guess. */
  getBBox() {
    const widthOf = (letter) => (letter >= "\u2e80" ? 900 : letter === letter.toLowerCase() ? 460 : 640);
    return { width: [...this.textContent].reduce((sum, letter) => sum + widthOf(letter), 0) };
  }
  toJSON() {
    const { nodeName, attributes, childNodes } = this;
    if (nodeName === "#text") return this.nodeValue;
    return { name: nodeName, attributes, children: childNodes };
  }
}

const page = Object.assign(new Part("#document"), {
  body: new Part("body"),
  createElement: (kind) => new Part(kind),
  createElementNS: (_space, kind) => new Part(kind),
  createTextNode: (text) => new Part("#text", text),
});
const loaded = {};
let commands = 0;

/** Load the bundle's modules. Their numbers change with Bokeh's version, so they are later found by their exports. */
function register(modules, entry) {
  const require = (number) => {
    if (!loaded[number]) {
      const module = (loaded[number] = { exports: {} });
      const mark = () => Object.defineProperty(module.exports, "__esModule", { value: true });
      modules[number](require, module, module.exports, mark, (key, value) => (module.exports[key] = value));
    }
    return loaded[number].exports;
  };
  require(entry);
  boundMacros();
  spaceOperators();
}

function boundMacros() {
  const { prototype } = exportsWith((found) => found.default?.prototype?.GetArgument).default;
  const { parse } = prototype;
  prototype.parse = function (...given) {
    if (++commands > MOST_COMMANDS) throw new Error("a macro in it never ends");
    return parse.apply(this, given);
  };
}

/** MathJax 3 takes an operator of several letters for a plain symbol once it has a limit, and leaves no space. */
function spaceOperators() {
  const { prototype } = exported("AbstractMmlBaseNode");
  const { setTeXclass } = prototype;
  prototype.setTeXclass = function (previous) {
    const [base, ...scripts] = this.childNodes;
    if (!base?.isKind("TeXAtom") || base.texClass !== exported("TEXCLASS").OP) return setTeXclass.call(this, previous);
    const last = base.setTeXclass(previous);
    this.updateTeXclass(base);
    for (const script of scripts) script?.setTeXclass(null);
    return last;
  };
}

function exportsWith(test) {
  return Object.values(loaded).find(({ exports }) => test(exports)).exports;
}

const exported = (key) => exportsWith((found) => found[key])[key];
let [output, converter, macroless] = [null, null, false];

/** The drawing of `source`, whose equations are numbered from `counted` + 1; or the `problem` with it. */
function typeset({ source, display, counted, macros }) {
  try {
    // A definition would outlast its formula, so only a reader that has met none is used again.
    const defines = /\\(def|let|\w*new\w+|Declare\w+|definecolor|mathtoolsset|usetagform)/.test(source);
    if (!macroless) {
      const reader = new (exported("TeX"))({
        packages: PACKAGES,
        macros,
        tags: "ams",
        maxBuffer: 20_000,
        ams: { multlineWidth: "auto" },
        formatError: (_reader, error) => {
          throw error;
        },
      });
      output ??= new (exported("SVG"))({ fontCache: "none" });
      converter = exported("mathjax").document("", { InputJax: reader, OutputJax: output });
    }
    [macroless, commands] = [false, 0];
    const [reader] = converter.inputJax;
    reader.reset(counted);
    reader.parseOptions.tags.formatId = () => ""; // nothing links to an equation
    const drawing = converter.convert(source, { display, em: 16, ex: 8, containerWidth: 1280 }).firstChild;
    const { allCounter, allLabels } = reader.parseOptions.tags;
    macroless = !defines;
    return { drawing, counted: allCounter, labels: Object.entries(allLabels).map(([key, { tag }]) => [key, tag]) };
  } catch (error) {
    return { problem: error.message, kind: error.id ?? error.name };
  }
}

Object.assign(globalThis, {
  typeset,
  Bokeh: new Proxy({}, { get: () => ({ register_plugin: register }) }),
  window: {
    document: page,
    Document: Part,
    DOMParser: class {
      parseFromString = () => page;
    },
  },
});

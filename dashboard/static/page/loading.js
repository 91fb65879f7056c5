// Runs before all else, and in syntax that old browsers read, so that no failure ends in a blank page.
(function () {
  const body = document.body;

  /** Show one of the paragraphs of loading.html, or with no name the page itself. */
  window.ginibreLoading = function (name, detail) {
    const now = body.getAttribute("data-loading");
    if (!now || now === "lacking") return;
    if (detail) document.getElementById(name).textContent = detail;
    if (name) body.setAttribute("data-loading", name);
    else body.removeAttribute("data-loading");
  };

  function supports(condition) {
    return window.CSS && CSS.supports(condition);
  }
  const features = {
    WebSocket: window.WebSocket || !document.getElementById("start"),
    DecompressionStream: window.DecompressionStream,
    ResizeObserver: window.ResizeObserver,
    "dialog boxes": window.HTMLDialogElement,
    "container queries": supports("(container-type: inline-size)"),
    "the :has() selector": supports("selector(:has(a))"),
  };
  const lacking = Object.keys(features).filter(function (name) {
    return !features[name];
  });
  if (lacking.length) window.ginibreLoading("lacking", lacking.join(" and "));

  addEventListener(
    "error",
    function (event) {
      if (event.target instanceof HTMLScriptElement) window.ginibreLoading("unfetched");
      else if (event.message && !/ResizeObserver loop/.test(event.message))
        window.ginibreLoading("broken", event.message);
    },
    true
  );
  addEventListener("unhandledrejection", function (event) {
    window.ginibreLoading("broken", String(event.reason));
  });
})();

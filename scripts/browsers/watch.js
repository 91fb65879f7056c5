// Runs before a page's own scripts, and keeps their errors.
window.scriptErrors = [];
addEventListener(
  "error",
  (event) => {
    // Browsers report this when a layout needs a second frame to settle. No script has failed.
    if (event.message?.startsWith("ResizeObserver loop")) return;
    const failedToLoad = `could not load ${event.target.src ?? event.target.href}`;
    window.scriptErrors.push(event.message ? `${event.message}\n${event.error?.stack ?? ""}` : failedToLoad);
  },
  true,
);
addEventListener("unhandledrejection", ({ reason }) => window.scriptErrors.push(`${reason}\n${reason?.stack ?? ""}`));
console.error = (...parts) => window.scriptErrors.push(parts.map(String).join(" "));

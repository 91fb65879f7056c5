// Between the page and the speaker's window. Notes travel this way, so no other site may take part.

/** A file has no origin to name, and then only a window that the same file opened can be at the other end. */
export function tell(other, message) {
  other?.postMessage({ ginibre: message }, window.origin.startsWith("http") ? "/" : "*");
}

/** Call `listener` with each message of ours, and the window that it came from. */
export function hear(listener) {
  const isOurs = (sender) => (window.origin.startsWith("http") ? sender === window.origin : !sender.startsWith("http"));
  addEventListener(
    "message",
    (event) => event.data?.ginibre && isOurs(event.origin) && listener(event.data.ginibre, event.source),
  );
}

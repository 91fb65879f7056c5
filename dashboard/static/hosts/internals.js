// Every private name of BokehJS and Panel that the page uses, each for want of a public way.
// `missingInternals` lets a test name the one that an upgrade has removed.

const MODULES = { pull_session: "client/connection", Uint32NDArray: "core/util/ndarray" };
const ON_A_PLOT_VIEW = [
  "repainted.connect",
  "request_repaint",
  "repaint",
  "frame.bbox.contains",
  "frame.x_scale.invert",
  "canvas_view.events_el",
  "canvas_view.primary.canvas",
];

const required = (name) => Bokeh.require(MODULES[name])[name];

export function missingInternals(plotView) {
  const follow = (path) => path.split(".").reduce((holder, name) => holder?.[name], plotView);
  const exists = (name) => {
    try {
      return required(name);
    } catch {
      return false;
    }
  };
  return [
    ...Object.keys(MODULES).filter((name) => !exists(name)),
    ...ON_A_PLOT_VIEW.filter((path) => !follow(path)),
    ...(Array.isArray(Bokeh.documents) ? [] : ["Bokeh.documents"]),
  ];
}

/** Unlike Bokeh's embedding functions, this rejects when it fails, and gives a session that can be closed. */
export function pullSession(url, token, query) {
  return required("pull_session")(url, token, query);
}

/** Bokeh reports no loss once the page has begun to unload, which is when Firefox closes the socket. */
export function isOpen(session) {
  return session._connection.socket?.readyState === WebSocket.OPEN;
}

export function blankImage(side) {
  return new (required("Uint32NDArray"))(side * side, [side, side]);
}

export function onPainted(view, listener) {
  view.repainted.connect(listener);
}

export function paintNow(view) {
  view.repaint();
}

export function repaint(view) {
  view.request_repaint();
}

/** The plot's own coordinates at a pixel of its element, or null outside the frame unless `anywhere`. */
export function placeAt({ frame }, across, down, anywhere = false) {
  if (!anywhere && !frame.bbox.contains(across, down)) return null;
  return { x: frame.x_scale.invert(across), y: frame.y_scale.invert(down) };
}

export function pixelAt({ frame }, x, y) {
  return [frame.x_scale.compute(x), frame.y_scale.compute(y)];
}

export function canvasOf(view) {
  return view.canvas_view.primary.canvas;
}

export function setTouchAction(view, action) {
  view.canvas_view.events_el.style.touchAction = action;
}

/** Bokeh lists every document for good. */
export function forgetDocument(document) {
  document.clear();
  const index = Bokeh.documents.indexOf(document);
  if (index >= 0) Bokeh.documents.splice(index, 1);
}

/** After a reload, JupyterLab's extension waits 2.5 s for the kernel and then gives up for good. */
export function openMissedComm(document) {
  const manager = document?.roots().find((root) => root.client_comm_id);
  if (manager?._client_comm?.connected !== false) return;
  const { plot_id, comm_id, client_comm_id, ns } = manager;
  if (!ns.kernels[plot_id]) return;
  delete ns.comms[client_comm_id];
  ns.comm_manager.register_target(plot_id, comm_id, (message) => manager.msg_handler(message));
  manager._client_comm = ns.comm_manager.get_client_comm(plot_id, client_comm_id, (message) => manager.on_ack(message));
}

// The entry point of `explorer()`, in a notebook or a Panel app.
import { ComponentChannel, mountEmbedded } from "../hosts/host.js";
import { startExplorer } from "../page/shell.js";

export function render(context) {
  const blueprint = JSON.parse(context.model.blueprint);
  mountEmbedded(context, blueprint, "shell").then((app) =>
    startExplorer(app, new ComponentChannel(context), blueprint, { ownsWindow: false }),
  );
}

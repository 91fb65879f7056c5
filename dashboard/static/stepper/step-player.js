// The entry point of `StepPlayer`.
import { createFollowingPlayer } from "./following.js";
import { ComponentChannel, mountEmbedded } from "../hosts/host.js";
import { transportActions } from "../page/key-table.js";
import { listenForKeys } from "../js/keys.js";

async function startStepPlayer(context) {
  const blueprint = JSON.parse(context.model.blueprint);
  const app = await mountEmbedded(context, blueprint, "player");
  const { session, player } = await createFollowingPlayer(app, new ComponentChannel(context), blueprint);
  await session.open();
  app.inert = false;
  listenForKeys(app, app, transportActions((name) => player.command(name)));
}

export function render(context) {
  startStepPlayer(context);
}

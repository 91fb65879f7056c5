// The served page's part in a room, put together.
import { isReachable } from "../page/share.js";
import { createFollower } from "./follower.js";
import { createGuessing } from "./guessing.js";
import { createLeader } from "./leader.js";
import { Room } from "./room.js";
import { createVoting } from "./voting.js";

/** Returns the `room`, which has yet to be joined, with the leader's `keys`, `summary` and `offers`. */
export function createRoom(app, session, player, blueprint, notify) {
  const room = (app.room = new Room(session));
  const agrees = createFollower(app, session, player, room, blueprint);
  createVoting(app, session, room, agrees, blueprint);
  createGuessing(app, session, player, room, agrees, blueprint);
  const expected = isReachable(blueprint) || "talk" in blueprint.tours;
  return { room, ...createLeader(app, session, room, blueprint.words, { notify, expected }) };
}

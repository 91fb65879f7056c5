import { setText } from "../js/dom.js";

const OWN_COMPUTER = /^(localhost|127\.|\[::1\])/;

/** Whether other computers can open this page. */
export const isReachable = ({ handout }) => Boolean(handout) || !OWN_COMPUTER.test(location.hostname);

/** Returns the action that shows a QR code of the current state, at the address that the room can reach. */
export function createShare(app, session, { handout, words, recorded, survivors }, { notify, query, ownsWindow }) {
  const dialog = app.querySelector("dialog.share");
  session.on("code", ({ address, image }) => {
    Object.assign(dialog.querySelector("img"), { hidden: !image, src: image ?? "" });
    setText(dialog.querySelector("p"), address);
    const remarks = [];
    session.emit("linking", remarks);
    setText(dialog.querySelector("small"), remarks.join(" "));
    if (!dialog.open) dialog.showModal();
  });
  return () => {
    if (recorded) return notify([words.needs_live]);
    const base = OWN_COMPUTER.test(location.hostname) ? handout : location.origin + location.pathname;
    if (!base || !ownsWindow) return notify([words.not_shared]);
    const pairs = query().slice(1).split("&");
    session.emit("sharing", pairs);
    session.send({
      kind: "share",
      address: `${base}?${pairs.filter((pair) => !survivors.includes(pair.split("=")[0])).join("&")}`,
    });
  };
}

const MODIFIERS = ["Shift", "Control", "Alt", "Meta"];

/**
 * The blank screen. Returns the action `show`, and `swallows(event)`, which is true for the press that ends it.
 * A digit is let through, since a number without its first digit would jump to another scene.
 */
export function createBlank(app, session, player, deck) {
  const cover = app.querySelector(".blank");
  session.on("settings", ({ blank }) => {
    if (cover.hidden === blank) deck?.blank(blank);
    cover.hidden = !blank;
  });
  const swallows = ({ key = "", repeat = false }) => {
    if (!session.settings.blank) return false;
    if (!repeat && !MODIFIERS.includes(key)) session.change({ blank: false });
    return !/^\d$/.test(key) || !session.settings.scene;
  };
  cover.onclick = swallows;
  const show = () => {
    player.pause();
    session.change({ blank: true });
  };
  return { show, swallows };
}

// The header: the views, and the menus that hold what is not needed at first sight.
import { make, setText } from "../js/dom.js";

function createMenus(app) {
  const menus = [...app.querySelectorAll(".menu")];
  const closeAll = (except = null) => menus.filter((menu) => menu !== except).forEach((menu) => (menu.open = false));
  let closedOne = false;
  const press = ({ target }) => {
    closedOne = menus.some((menu) => menu.open);
    closeAll(target.closest(".menu"));
  };
  app.addEventListener("pointerdown", press, true);
  // A click on a picture or a card that closes a menu does nothing else. One on a control still acts.
  const swallow = (event) => {
    if (closedOne && event.target.closest(".plane, .card") && !event.target.closest("button")) event.stopPropagation();
  };
  app.addEventListener("click", swallow, true);
  app.addEventListener("focusin", (event) => event.target !== app && closeAll(event.target.closest(".menu")));
  // Before the item acts, so that a dialog hands the focus back to something that is in sight.
  const choose = ({ target }) => {
    const menu = target.closest(".menu button")?.closest(".menu");
    menu?.querySelector("summary").focus();
    if (menu) closeAll();
  };
  app.addEventListener("click", choose, true);
  return () => {
    const open = menus.find((menu) => menu.open);
    open?.querySelector("summary").focus();
    closeAll();
    return Boolean(open);
  };
}

function createTabs(app, session, views) {
  const menu = app.querySelector("nav .menu");
  const tabs = [];
  const tabFor = (view, className, about = "") => {
    const tab = make("button", className, views[view].label);
    tab.setAttribute("aria-label", views[view].label);
    if (about) tab.append(make("small", "", about));
    tab.dataset.view = view;
    tab.onclick = () => session.change(views[view].figures ? { view, figure: session.settings.figure } : { view });
    tabs.push(tab);
    return tab;
  };
  let pastMenu = false;
  for (const [view, { about, theory }] of Object.entries(views)) {
    // A phone has room for the menu alone, so there it lists every view.
    menu.querySelector("div").append(tabFor(view, theory ? "" : "narrow-only", about));
    pastMenu ||= theory;
    if (!theory) menu.parentElement.insertBefore(tabFor(view, "wide-only"), pastMenu ? null : menu);
  }
  session.on("settings", ({ view }) => {
    app.dataset.view = view;
    menu.classList.toggle("chosen", views[view].theory);
    setText(menu.querySelector(".current"), views[view].label);
    for (const tab of tabs) tab.setAttribute("aria-current", tab.dataset.view === view ? "page" : "false");
  });
}

/** Returns the action that closes an open menu, and says whether there was one. */
export function createHeader(app, session, { views }) {
  createTabs(app, session, views);
  return createMenus(app);
}

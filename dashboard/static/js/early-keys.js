// Keys pressed while the page is still loading are kept for the player.
window.ginibreEarlyKeys = [];
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey || event.altKey)) window.ginibreEarlyKeys?.push(event);
});

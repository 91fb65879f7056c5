// A served session's component. The page's own script has come by HTTP, and takes it from here.
export function render(context) {
  window.ginibreAttach(context);
}

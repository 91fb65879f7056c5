// Cut words that are taller than their column into pages, between lines.

/** Each line under `root`, from the top: where it lies, and what `rankOf` gives at most for the elements on it. */
export function linesOf(root, rankOf) {
  const [boxes, range, { top: start }] = [[], new Range(), root.getBoundingClientRect()];
  const visit = (node) => {
    const whole = node instanceof Element && node.matches("svg, img");
    if (node instanceof Element && !whole) return node.checkVisibility?.() === false || node.childNodes.forEach(visit);
    range.selectNode(node);
    for (const { top, bottom, height } of whole ? [node.getBoundingClientRect()] : range.getClientRects())
      if (height) boxes.push({ top: top - start, bottom: bottom - start, rank: rankOf(node.parentElement) });
  };
  visit(root);
  const lines = [];
  for (const box of boxes.sort((a, b) => a.top - b.top)) {
    const line = lines.at(-1);
    if (!line || box.top >= line.bottom) lines.push(box);
    else Object.assign(line, { bottom: Math.max(line.bottom, box.bottom), rank: Math.max(line.rank, box.rank) });
  }
  return lines;
}

/**
 * The pages of this `height` that hold the `lines` of this `rank`, each as its top and bottom. All lines are cut alike,
 * whatever the rank, so that nothing moves when a later one shows. With no line of that rank, the last page before it.
 */
export function pagesOf(lines, height, rank) {
  const pages = [{ top: 0, bottom: Infinity, ranks: [] }];
  lines.forEach((line, index) => {
    const top = index && (lines[index - 1].bottom + line.top) / 2;
    if (index && line.bottom > pages.at(-1).top + height) {
      pages.at(-1).bottom = top;
      pages.push({ top, bottom: Infinity, ranks: [] });
    }
    pages.at(-1).ranks.push(line.rank);
  });
  const [first, last] = ["findIndex", "findLastIndex"].map((find) => pages[find](({ ranks }) => ranks.includes(rank)));
  if (first >= 0) return pages.slice(first, last + 1);
  return [pages.findLast(({ ranks }) => ranks.some((one) => one < rank)) ?? pages[0]];
}

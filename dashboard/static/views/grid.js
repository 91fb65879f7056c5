// Lay cards out in the columns and rows that their content carries.

/** Marks with "below" the hosts that do not fit the first screen, and returns their cards. */
export function layOut(grid, hosts, { cards, columns, rows, featured }) {
  const height = rows.reduce((sum, share) => sum + share);
  const gaps = `var(--row-gap) * ${rows.length - 1}`;
  grid.style.setProperty("--columns", columns.map((share) => `minmax(0, ${share}fr)`).join(" "));
  grid.style.setProperty("--rows", rows.map((share) => `calc((100% - ${gaps}) * ${share / height})`).join(" "));
  let cells = featured ? columns.length : 0;
  return cards.filter(({ span: [across, down] }, index) => {
    const apart = hosts[index].classList.toggle("featured", index + 1 === featured);
    const area = apart ? `${rows.length} / 1 / auto / -1` : `span ${down} / span ${across}`;
    hosts[index].style.setProperty("--span", area);
    if (!apart) cells += across * down;
    return hosts[index].classList.toggle("below", !apart && cells > columns.length * rows.length);
  });
}

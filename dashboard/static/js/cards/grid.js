// Lay cards out in the columns and rows that their content carries.

/** Marks with "below" the hosts that do not fit the first screen, and returns their cards. */
export function layOut(grid, hosts, { cards, columns, rows }) {
  const height = rows.reduce((sum, share) => sum + share);
  const gaps = `var(--row-gap) * ${rows.length - 1}`;
  grid.style.setProperty("--columns", columns.map((share) => `minmax(0, ${share}fr)`).join(" "));
  grid.style.setProperty("--rows", rows.map((share) => `calc((100% - ${gaps}) * ${share / height})`).join(" "));
  let cells = 0;
  return cards.filter(({ span: [across, down] }, index) => {
    hosts[index].style.setProperty("--span", `span ${down} / span ${across}`);
    cells += across * down;
    return hosts[index].classList.toggle("below", cells > columns.length * rows.length);
  });
}

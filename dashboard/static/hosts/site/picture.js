// The step as a PNG, from what the page has drawn. The installed program draws its figures with Matplotlib instead.
import { make } from "../../js/dom.js";
import { saveFile } from "../../page/transfer.js";

const LEAST_SCALE = 2;

/** Write `text` in lines no wider than `width`, from `top` down, and give the height that it takes. */
function written(brush, text, left, top, width, size) {
  const lines = [""];
  for (const word of text.split(/(?<=[ &,])/)) {
    if (lines.at(-1) && brush.measureText(lines.at(-1) + word).width > width) lines.push("");
    lines[lines.length - 1] += word;
  }
  lines.forEach((line, index) => brush.fillText(line, left, top + 1.3 * size * index, width));
  return 1.3 * size * lines.length;
}

/** Copy the colour bar, which is HTML, to where it stands beside the plot. */
function drawBar(brush, { element, ticks, label }, palette, corner, font) {
  const boxOf = (part) => {
    const { x, y, width, height } = part.getBoundingClientRect();
    return { x: x - corner.x, y: y - corner.y, width, height };
  };
  const ramp = boxOf(element.querySelector(".ramp"));
  for (const tick of ticks.children) {
    const share = parseFloat(tick.style.getPropertyValue("--at")) / 100;
    brush.fillText(`– ${tick.textContent}`, ramp.x + ramp.width, ramp.y + (1 - share) * ramp.height);
  }
  const { x, width } = boxOf(label);
  brush.save();
  brush.translate(x + width / 2, ramp.y + ramp.height / 2);
  brush.rotate(-Math.PI / 2);
  let across = -brush.measureText(label.textContent).width / 2;
  for (const part of label.childNodes) {
    const low = part.nodeName === "SUB";
    brush.font = font(low ? 0.7 : 0.9);
    brush.fillText(part.textContent, across, low ? 4 : 0);
    across += brush.measureText(part.textContent).width;
  }
  brush.restore();
  const gradient = brush.createLinearGradient(0, ramp.y + ramp.height, 0, ramp.y);
  palette.forEach((colour, index) => gradient.addColorStop(index / (palette.length - 1), colour));
  brush.fillStyle = gradient;
  brush.fillRect(ramp.x, ramp.y, ramp.width, ramp.height);
}

/** Save the picture that is showing, under its title and over its link. Promises the file's name. */
export async function savePicture(app, { palette, software }) {
  const [{ plane, shown }, { session }] = [app.player, app];
  const [style, { em }] = [getComputedStyle(plane.host), plane];
  const font = (share, weight = "") => `${weight} ${share * em}px ${style.fontFamily}`;
  const colour = (name) => style.getPropertyValue(name).trim();
  const [corner, plot] = [plane.canvas.parentElement, plane.view.el].map((part) => part.getBoundingClientRect());
  const link = `${software}. ${new URL(session.queryAt(shown.step), location.href)}`;
  const [canvas, scale] = [make("canvas"), Math.max(LEAST_SCALE, devicePixelRatio)];
  const brush = canvas.getContext("2d");
  const draw = () => {
    let top = em;
    const line = (text, share, weight, name) => {
      Object.assign(brush, { font: font(share, weight), fillStyle: colour(name), textBaseline: "top" });
      top += written(brush, text, em, top, corner.width, share * em);
    };
    line(shown.run.title, 1.1, "bold", "--text");
    line(app.querySelector(".status").textContent, 1, "", "--muted");
    if (shown.layer === "wrong") line(shown.caption, 1, "bold", "--text");
    brush.save();
    brush.translate(em, top);
    brush.drawImage(plane.view.export("png", true).canvas, plot.x - corner.x, plot.y - corner.y, plot.width, plot.height);
    Object.assign(brush, { font: font(0.9), textBaseline: "middle" });
    if (shown.top) drawBar(brush, plane.bar, palette, corner, font);
    brush.restore();
    top += corner.height + em / 2;
    line(link, 0.6, "", "--muted");
    return top + em / 2;
  };
  const height = draw(); // only to measure the lines
  Object.assign(canvas, { width: scale * (corner.width + 2 * em), height: scale * height });
  brush.fillStyle = colour("--back");
  brush.fillRect(0, 0, canvas.width, canvas.height);
  brush.scale(scale, scale);
  draw();
  const { model, seed } = session.settings;
  const name = `ginibre-${model}-seed-${seed}${shown.run.whole ? "" : `-step-${shown.step}`}.png`;
  saveFile(name, [await new Promise((done) => canvas.toBlob(done))]);
  return name;
}

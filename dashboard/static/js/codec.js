// The inverse of frames.py.

export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** The inverse of export/recording/coarse.py. */
function filled(kept, stride, side, top) {
  const [levels, count] = [new Uint16Array(side * side), Math.sqrt(kept.length)];
  const row = new Float32Array(count + 1);
  for (let y = 0; y < side; y++) {
    const [below, up] = [Math.floor(y / stride) * count, (y % stride) / stride];
    for (let x = 0; x < count; x++) row[x] = kept[below + x] * (1 - up) + (up && kept[below + count + x] * up);
    for (let x = 0; x < side; x++) {
      const [left, across] = [Math.floor(x / stride), (x % stride) / stride];
      levels[y * side + x] = Math.max(
        0,
        Math.min(Math.round(row[left] * (1 - across) + row[left + 1] * across), top),
      );
    }
  }
  return levels;
}

/** A frame's levels, bottom row first. A value is level / blueprint.levels × peak. */
export async function decodeFrame({ peak, data, stride, ticks }, side, top) {
  if (stride) {
    const kept = await decodeFrame({ peak, data }, Math.ceil((side - 1) / stride) + 1);
    return { peak, ticks, levels: filled(new Int16Array(kept.levels.buffer), stride, side, top) };
  }
  const stream = new Response(bytesOf(data)).body.pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const size = side * side;
  const levels = new Uint16Array(size);
  for (let start = 0; start < size; start += side) {
    let slope = 0;
    let change = 0;
    for (let index = start; index < start + side; index++) {
      slope = (slope + planes[index] + 256 * planes[size + index] - 128) & 0xffff;
      change = (change + slope) & 0xffff;
      levels[index] = start ? levels[index - side] + change : change;
    }
  }
  return { peak, ticks, levels };
}

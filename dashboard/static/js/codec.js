// The inverse of frames.py.

export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** A frame's levels, bottom row first. A value is level / blueprint.levels × peak. */
export async function decodeFrame({ peak, data }, side) {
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
  return { peak, levels };
}

/** What the storage `where` holds for `name`, after it is given any `value`. With storage turned off, that value. */
export function stored(where, name, value = undefined) {
  try {
    if (value !== undefined) window[where].setItem(name, value);
    return window[where].getItem(name);
  } catch {
    return value;
  }
}

// Small DOM helpers. Text always goes in as text, never as markup.

export function make(tag, className = "", text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** Build the page from our own HTML fragments, which name each other with data-include. */
export function assemble(fragments, name) {
  const root = document.createRange().createContextualFragment(fragments[name]);
  for (const slot of root.querySelectorAll("[data-include]")) {
    slot.replaceWith(assemble(fragments, slot.dataset.include));
  }
  return root;
}

export function setText(node, text) {
  if (node.textContent !== String(text)) node.textContent = text;
}

/** As `setText`, followed by any `hint` on what to press, which a projector and a handout leave out. */
export function setHintedText(node, text, hint) {
  if (!hint) setText(node, text);
  else if (node.textContent !== `${text} ${hint}`) node.replaceChildren(`${text} `, make("span", "how-to", hint));
}

/** Fill each [data-slot] from `values`, and show each [data-when] only if it lists `situation`. */
export function fillSlots(root, values, situation) {
  for (const slot of root.querySelectorAll("[data-slot]")) setText(slot, values[slot.dataset.slot] ?? "");
  for (const part of root.querySelectorAll("[data-when]")) {
    part.toggleAttribute("hidden", !part.dataset.when.split(" ").includes(situation));
  }
}

/** Grey out `control`, with `why` as its title. A fieldset outranks whatever else enables a control. */
export function disableForGood(control, why) {
  const guard = Object.assign(make("fieldset", "needs-live"), { disabled: true });
  control.title = why;
  control.replaceWith(guard);
  guard.append(control);
}

export function phrase(template, values) {
  return template.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

/** One of the two `forms`, for one and for any other `count`. */
export function counted(forms, count) {
  return phrase(forms[Number(count !== 1)], { count });
}

export function percent(chance) {
  if (chance > 0 && chance < 0.001) return "<0.1%";
  return `${(100 * chance).toFixed(chance < 0.1 || (chance > 0.995 && chance < 0.9995) ? 1 : 0)}%`;
}

/** `value` with as many decimals as give `digits` significant ones to a number the size of `scale`. */
export function rounded(value, scale, digits = 3) {
  const power = Math.floor(Math.log10(scale));
  const text =
    power < -4 || power > 3
      ? `${(value / 10 ** power).toFixed(digits - 1)}e${power}`
      : value.toFixed(Math.max(0, digits - 1 - power));
  return text.replace(/^-(?=[0.]*$)/, "").replaceAll("-", "−");
}

/** Listeners by event name. */
export class Emitter {
  #listeners = {};

  /** Returns the action that takes the listener off again. */
  on(name, listener) {
    (this.#listeners[name] ??= []).push(listener);
    return () => (this.#listeners[name] = this.#listeners[name].filter((other) => other !== listener));
  }

  /** Promises the next value of this event that passes `test`. */
  next(name, test = (_value) => true) {
    return new Promise((resolve) => {
      const stop = this.on(name, (value) => {
        if (!test(value)) return;
        stop();
        resolve(value);
      });
    });
  }

  emit(name, value) {
    for (const listener of this.#listeners[name] ?? []) listener(value);
  }
}

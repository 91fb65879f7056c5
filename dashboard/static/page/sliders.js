import { make } from "../js/dom.js";

/**
 * Put the markup of each declared slider into `form`. One with `options` chooses among names.
 * @param {HTMLElement} form
 * @param {Record<string, any>} sliders
 */
export function buildSliders(form, sliders) {
  for (const [name, { label, symbol, help, options, whole }] of Object.entries(sliders)) {
    const template = /** @type {HTMLTemplateElement} */ (
      form.querySelector(`template.${options ? "choice" : "number"}`)
    );
    const control = /** @type {HTMLElement} */ (template.content.firstElementChild.cloneNode(true));
    const [main, slider] = control.querySelectorAll("input");
    control.dataset.control = main.id = name;
    control.querySelector(".why").id = `${name}-why`;
    main.setAttribute("aria-describedby", `${name}-why`);
    Object.assign(control.querySelector("label"), { htmlFor: name, title: help });
    control.querySelector("label").append(label, ...(symbol ? [" ", make("var", "", symbol)] : []));
    if (slider) {
      main.inputMode = whole ? "numeric" : "decimal";
      slider.setAttribute("aria-label", `${label} ${symbol}, slider`);
    }
    form.append(control);
  }
}

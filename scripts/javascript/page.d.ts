// What tsc may assume about the page, so that plain DOM code needs no casts.

declare const Bokeh: any;

type KeysOfEach<T> = T extends unknown ? keyof T : never;
type KnownElement = HTMLElementTagNameMap[Exclude<keyof HTMLElementTagNameMap, "form">] | HTMLFormControls;
type HTMLFormControls = Pick<HTMLFormElement, "elements" | "requestSubmit" | "reset" | "submit">;

/** A selector does not tell the tag. Any property of any HTML element is allowed; a misspelt one is not. */
type FoundElement = HTMLElement & Record<Exclude<KeysOfEach<KnownElement>, keyof HTMLElement>, any>;

interface ParentNode {
  querySelector(selectors: string): FoundElement;
  querySelectorAll(selectors: string): NodeListOf<FoundElement>;
}

interface Element {
  closest(selectors: string): FoundElement;
}

/** The target of an event is nearly always an element. */
interface EventTarget {
  closest(selectors: string): FoundElement;
  matches(selectors: string): boolean;
  readonly dataset: DOMStringMap;
}

/** The page hangs its parts on their elements, where tests and other scripts find them. */
interface HTMLElement {
  player?: any;
  plot?: any;
  session?: any;
}

interface Window {
  Bokeh?: any;
  [ours: `ginibre${string}`]: any;
}

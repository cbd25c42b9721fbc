// Builds and updates elements. Strings only ever become text nodes, never markup.

import { ICONS } from './icons.js';

const SVG = 'http://www.w3.org/2000/svg';

/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type] what the element must be
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof (type ?? HTMLElement))) throw new Error(`The page has no #${id}.`);
  return /** @type {any} */ (element);
}

/**
 * Sets the attributes that differ; false, null and undefined remove one.
 *
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    const text = value === true ? '' : String(value);
    if (value === false || value == null) element.removeAttribute(name);
    else if (element.getAttribute(name) !== text) element.setAttribute(name, text);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = set(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = set(document.createElementNS(SVG, tag), attributes);
  element.append(...children);
  return element;
}

/** @param {string} name a key of ICONS */
export function icon(name) {
  const outline = svg('path', { d: ICONS[name] });
  return svg('svg', { class: 'icon', viewBox: '0 0 24 24', 'aria-hidden': 'true' }, outline);
}

/**
 * @param {string} id the element that holds the icon
 * @param {string | null} name
 */
export function setIcon(id, name) {
  const holder = byId(id);
  if (holder.dataset.icon === (name ?? '')) return;
  holder.dataset.icon = name ?? '';
  holder.replaceChildren(name ? icon(name) : '');
}

/**
 * Writes only a change, which spares a repaint and keeps screen readers from repeating themselves.
 *
 * @param {string | Element} target an element or its id
 * @param {string} text
 */
export function setText(target, text) {
  const element = typeof target === 'string' ? byId(target) : target;
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {string} id
 * @param {unknown} visible
 */
export function show(id, visible) {
  set(byId(id), { hidden: !visible });
}

/**
 * @param {string} id
 * @param {() => unknown} action
 */
export function onClick(id, action) {
  byId(id).addEventListener('click', action);
}

/**
 * @param {string} label
 * @param {Attributes} attributes
 * @param {() => unknown} action
 */
export function button(label, attributes, action) {
  const element = html('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', action);
  return element;
}

/**
 * Wraps a renderer so that it runs only when its data changes: rebuilding a list takes the
 * keyboard's focus out of it.
 *
 * @template T
 * @param {(data: T) => void} render
 * @returns {(data: T) => void}
 */
export function whenChanged(render) {
  /** @type {string | undefined} */
  let shown;
  return (data) => {
    const key = JSON.stringify(data);
    if (key === shown) return;
    shown = key;
    render(data);
  };
}

// Sliders, choices, toggles and buttons, as Python describes them.

/** @import { Channel } from "./channel.js" */
/** @import { Control } from "./picture.js" */
import { nearest } from "./decode.js";
import { button, html, plain, press, richHtml, set, toggle } from "./dom.js";
import { NumberBox } from "./number_box.js";
import { format } from "./numbers.js";

/** @typedef {{element: HTMLElement, update: (control: Control) => void}} Widget */

/** @type {Record<Control["kind"], (control: Control, channel: Channel) => Widget>} */
const BUILDERS = {
  button({ label, name, help }, channel) {
    const element = button(label, () => channel.send({ op: "press", name }), { help });
    return { element, update: ({ disabled }) => (element.disabled = disabled) };
  },

  toggle({ label, name, help }, channel) {
    const element = toggle(label, (value) => channel.send({ op: "set", name, value }), help);
    return {
      element,
      update: ({ value, disabled }) => (press(element, Boolean(value)).disabled = disabled),
    };
  },

  choice({ label, name, help }, channel) {
    const select = html("select", { "aria-label": plain(label) });
    select.addEventListener("change", () => channel.send({ op: "set", name, value: select.value }));
    let listed = "";
    const caption = html("span", {}, ...richHtml(label));
    return {
      element: html("div", { class: "am-choice", title: help }, caption, select),
      update({ options, value, disabled }) {
        if (listed !== JSON.stringify(options)) {
          listed = JSON.stringify(options);
          select.replaceChildren(
            ...options.map(([value, text]) => html("option", { value }, text)),
          );
        }
        select.value = String(value);
        select.disabled = disabled;
      },
    };
  },

  slider({ label, name, help }, channel) {
    /** @type {number[]} */
    let stops = [];
    const range = html("input", { type: "range", min: 0, step: 1, "aria-label": plain(label) });
    /** @param {number | null} value */
    const send = (value) => channel.send({ op: "set", name, value });
    const box = new NumberBox(`Exact ${plain(label)}`, send);
    range.addEventListener("pointerdown", () => channel.beginGesture());
    range.addEventListener("keydown", (event) => event.repeat && channel.beginGesture());
    for (const type of ["pointerup", "pointercancel", "keyup", "blur"]) {
      range.addEventListener(type, () => channel.endGesture());
    }
    /** @param {number} value */
    const announce = (value) => set(range, { "aria-valuetext": format(value) });
    range.addEventListener("input", () => {
      const value = stops[range.valueAsNumber];
      box.replace(value);
      announce(value);
      send(value);
    });
    const caption = html("span", {}, html("b", {}, ...richHtml(label)), html("small", {}, help));
    return {
      element: html("div", { class: "am-slider" }, caption, range, box.input),
      update(control) {
        stops = control.stops;
        range.max = String(stops.length - 1);
        range.value = String(nearest(stops, Number(control.value)));
        range.disabled = box.input.disabled = control.disabled;
        box.update(Number(control.value));
        announce(Number(control.value));
      },
    };
  },
};

export class Controls {
  /** @type {Map<string, Widget>} */
  widgets = new Map();
  places = {
    top: html("div", { class: "am-row" }),
    stage: html("div", { class: "am-row" }),
    main: html("div", { class: "am-main-controls" }),
    more: html("div", { class: "am-more" }),
  };

  /** @param {Channel} channel */
  constructor(channel) {
    this.channel = channel;
  }

  /** @param {Control[]} controls */
  show(controls) {
    // A value from Python is stale while the hand is ahead of it.
    if (this.channel.isBehind && this.widgets.size) return;
    /** @type {Map<string, Widget>} */
    const widgets = new Map();
    /** @type {Record<string, HTMLElement[]>} */
    const placed = { top: [], stage: [], main: [], more: [] };
    for (const control of controls) {
      const key = [control.kind, control.name, control.label, control.help].join("|");
      const widget = this.widgets.get(key) ?? BUILDERS[control.kind](control, this.channel);
      widget.update(control);
      widgets.set(key, widget);
      placed[control.place].push(widget.element);
    }
    this.widgets = widgets;
    for (const [name, place] of Object.entries(this.places)) arrange(place, placed[name]);
  }
}

/**
 * Like replaceChildren, but leaves what stays untouched, so that it keeps the focus.
 * @param {HTMLElement} parent
 * @param {HTMLElement[]} children
 */
function arrange(parent, children) {
  for (const child of [...parent.children]) {
    if (!children.some((kept) => kept === child)) child.remove();
  }
  children.forEach((child, i) => {
    if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
  });
}

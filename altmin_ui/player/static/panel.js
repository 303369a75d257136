// A plot: axes, layers and labels. What moves has a sheet of its own, so a frame repaints little.

/** @import { Layer, Look, Moment, PanelSpec, Range, View } from "./picture.js" */
import { drawAxes } from "./axes.js";
import { html, richHtml, set, svg } from "./dom.js";
import { FONT, drawEndLabels, drawKey, endLabelsWidth } from "./labels.js";
import { drawLayer } from "./layers.js";
import { Scale } from "./scale.js";

const ROOM_FOR_END_LABELS = 430;

export class Panel {
  /** @type {{spec: PanelSpec, look: Look} | undefined} */
  shown;
  /** @type {View} what must be visible; equal axis scales may show more */
  view = { x: [0, 1], y: [0, 1] };
  logX = false;
  /** @type {Layer[]} */
  pinned = [];
  x = new Scale([0, 1], [0, 1], false);
  y = new Scale([0, 1], [1, 0], false);
  /** @type {((moment: Moment) => void)[]} */
  movers = [];
  /** @type {Moment} */
  moment = { frame: 0, y: 0, z: 0 };
  size = { width: 0, height: 0 };
  margins = { top: 0, right: 0 };

  /**
   * @param {string} testId
   * @param {boolean} labelsAtEnds
   */
  constructor(testId, labelsAtEnds) {
    this.labelsAtEnds = labelsAtEnds;
    const sheet = { "font-family": FONT, class: "am-sheet" };
    this.back = svg("svg", { ...sheet, role: "img" });
    this.middle = svg("svg", { ...sheet, role: "presentation" });
    this.front = svg("svg", { ...sheet, class: "am-sheet am-front", "aria-hidden": "true" });
    this.tooltip = html("div", { class: "am-tooltip", hidden: true });
    this.message = html("p", { class: "am-panel-message", hidden: true });
    this.root = html("div", { class: "am-panel", "data-testid": testId });
    this.root.append(this.back, this.middle, this.front, this.message, this.tooltip);
  }

  /** Reads the size, apart from drawing, so that a redraw forces no layout. */
  measure() {
    this.size = { width: this.root.clientWidth, height: this.root.clientHeight };
  }

  /** @param {boolean} holdStill keep the plot's frame where it is, as during a drag */
  draw(holdStill = false) {
    const { width, height } = this.size;
    if (!this.shown || width < 120 || height < 80) return;
    const { spec, look } = this.shown;
    const layers = [...this.pinned, ...spec.layers];
    const atEnds = this.labelsAtEnds && width > ROOM_FOR_END_LABELS * look.zoom;
    const left = 58 * look.zoom;
    const key = drawKey(atEnds ? [] : layers, width < 500 ? 4 : left, width, look);
    if (!holdStill) {
      const gutter = atEnds ? endLabelsWidth(layers, look.zoom) : 10 * look.zoom;
      this.margins = { top: key.height, right: gutter };
    }
    const [top, right] = [this.margins.top, width - this.margins.right];
    const bottom = Math.max(top + 20, height - 37 * look.zoom);

    const view = spec.equal ? withEqualScales(this.view, right - left, bottom - top) : this.view;
    this.x = new Scale(view.x, [left, right], this.logX);
    this.y = new Scale(view.y, [bottom, top], spec.y.log);
    const drawn = layers.map((layer) => drawLayer(layer, this.x, this.y, look));
    const box = { x: left, y: top, width: right - left, height: bottom - top };
    /** @param {"back" | "front"} side */
    const clipped = (side) =>
      svg(
        "svg",
        { ...box, viewBox: Object.values(box).join(" ") },
        ...drawn.flatMap((part) => part[side] ?? []),
      );

    set(this.back, { "aria-label": spec.description });
    this.back.replaceChildren(
      drawAxes(spec, this.x, this.y, look),
      clipped("back"),
      atEnds ? drawEndLabels(layers, this.x, this.y, look) : key.element,
    );
    this.front.replaceChildren(clipped("front"));
    this.message.hidden = !spec.message;
    this.message.replaceChildren(...richHtml(spec.message ?? ""));
    this.movers = drawn.flatMap((part) => part.move ?? []);
    this.move(this.moment);
  }

  /** @param {Moment} moment */
  move(moment) {
    this.moment = moment;
    for (const move of this.movers) move(moment);
  }

  /** @param {MouseEvent} event */
  pointer(event) {
    const { left, top } = this.root.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  /** @param {{x: number, y: number}} pixel */
  contains({ x, y }) {
    const [left, right] = this.x.pixels;
    const [bottom, top] = this.y.pixels;
    return x >= left - 0.5 && x <= right + 0.5 && y >= top - 0.5 && y <= bottom + 0.5;
  }

  /**
   * Puts a floating element beside a pixel, on the side that has room.
   * @param {HTMLElement} element
   * @param {{x: number, y: number}} pixel
   * @param {number} distance
   */
  float(element, { x, y }, distance) {
    element.hidden = false;
    const { offsetWidth: width, offsetHeight: height } = element;
    const left = x + distance + width < this.size.width ? x + distance : x - distance - width;
    element.style.left = `${Math.max(0, left)}px`;
    element.style.top = `${Math.max(0, Math.min(y + distance, this.size.height - height))}px`;
  }
}

/**
 * @param {View} view
 * @param {number} width
 * @param {number} height
 * @returns {View}
 */
function withEqualScales({ x, y }, width, height) {
  const unit = Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height);
  /** @type {(range: Range, pixels: number) => Range} */
  const widen = ([low, high], pixels) => [
    (low + high) / 2 - (unit * pixels) / 2,
    (low + high) / 2 + (unit * pixels) / 2,
  ];
  return { x: widen(x, width), y: widen(y, height) };
}

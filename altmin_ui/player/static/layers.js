// Draws one layer as one SVG path, and moves it with the clock.

/** @import { Layer, Look, Moment } from "./picture.js" */
/** @import { Scale } from "./scale.js" */
import { rowAt } from "./decode.js";
import { set, svg } from "./dom.js";
import { REACH, arrow, at, circle, inReach, marker, segment } from "./shapes.js";

const DASHES = { solid: [], dash: [7, 4], dot: [0.5, 4], dashdot: [9, 4, 0.5, 4] };
const STILL_TO_COME = 0.2;

/**
 * @param {Layer} layer
 * @param {Look} look
 */
export function paint(layer, { color, zoom }) {
  const filled = ["area", "bars", "points"].includes(layer.kind) && !layer.hollow;
  return {
    fill: filled ? color(layer.role) : "none",
    stroke: filled ? "none" : color(layer.role),
    "stroke-width": layer.width * zoom,
    "stroke-dasharray": DASHES[layer.dash].map((length) => length * zoom).join(" ") || null,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
    opacity: layer.opacity,
  };
}

/** A layer's numbers at one row, in pixels. */
class Placed {
  /**
   * @param {Layer} layer
   * @param {Scale} x
   * @param {Scale} y
   * @param {number} zoom
   * @param {number} row
   */
  constructor(layer, x, y, zoom, row) {
    this.layer = layer;
    this.zoom = zoom;
    this.corner = { right: x.pixels[1], top: y.pixels[1] };
    this.unit = Math.abs(x.slope);
    this.floor = y.log ? y.pixels[0] : clamp(y.toPixel(0));
    this.x = rowAt(layer.x, row).map((value) => x.toPixel(value));
    this.y = rowAt(layer.y, row).map((value) => y.toPixel(value));
    this.x2 = layer.x2 ? rowAt(layer.x2, row).map((value) => x.toPixel(value)) : this.x;
    this.y2 = layer.y2 ? rowAt(layer.y2, row).map((value) => y.toPixel(value)) : this.y;
    this.size = rowAt(layer.size, row);
  }

  /** Path data, one string an item. Items within half a pixel of the last one add nothing. */
  pieces() {
    const { x, y, layer } = this;
    const thin = layer.kind === "line" || layer.reveal;
    let last = -1;
    return Array.from(x, (_, i) => {
      const travel = Math.abs(this.x2[i] - x[last]) + Math.abs(this.y2[i] - y[last]);
      if (thin && travel < 0.5 && i < x.length - 1) return "";
      const piece = this.piece(i, last);
      last = i;
      return piece;
    });
  }

  /**
   * @param {number} i
   * @param {number} last the item drawn before it
   */
  piece(i, last) {
    const { layer, zoom } = this;
    const [x, y] = [this.x[i], this.y[i]];
    const size = this.size[i % this.size.length];
    switch (layer.kind) {
      case "line":
        if (!inReach(x, y)) return segment(this.x[last], this.y[last], x, y);
        if (inReach(this.x[last], this.y[last])) return `L${at(x, y)}`;
        return segment(this.x[last], this.y[last], x, y) || `M${at(x, y)}`;
      case "area":
        return `${i ? "L" : "M"}${at(clamp(x), clamp(y))}`;
      case "segments":
        return segment(x, y, this.x2[i], this.y2[i]);
      case "arrows":
        return arrow(x, y, this.x2[i], this.y2[i], 9 * zoom);
      case "circles":
        return size * this.unit < 20 * REACH && Math.hypot(x, y) < 21 * REACH
          ? circle(x, y, size * this.unit)
          : "";
      case "bars": {
        const width = Math.min(Math.max(1, size * this.unit), REACH);
        return inReach(x, clamp(y))
          ? `M${at(x - width / 2, this.floor)}V${clamp(y)}h${width}V${this.floor}z`
          : "";
      }
      default:
        return marker(layer.marker, x, y, size * zoom);
    }
  }

  /**
   * The part of the next line or segment that playback has covered.
   * @param {number} i
   * @param {number} part
   */
  growing(i, part) {
    const { x, y, layer } = this;
    if (part === 0 || layer.kind === "points") return "";
    const [toX, toY] = layer.x2 ? [this.x2[i], this.y2[i]] : [x[i + 1], y[i + 1]];
    return segment(x[i], y[i], x[i] + part * (toX - x[i]), y[i] + part * (toY - y[i]));
  }
}

/** @param {number} pixel */
const clamp = (pixel) => Math.max(-REACH, Math.min(REACH, pixel));

/**
 * `back` never changes; `front` is redrawn by `move`.
 * @param {Layer} layer
 * @param {Scale} x
 * @param {Scale} y
 * @param {Look} look
 * @returns {{back?: SVGElement, front?: SVGElement, move?: (moment: Moment) => void}}
 */
export function drawLayer(layer, x, y, look) {
  /** @param {number} row */
  const place = (row) => new Placed(layer, x, y, look.zoom, row);
  const style = { ...paint(layer, look), "data-layer": layer.label ?? layer.role };
  const { clock } = layer;
  if (!clock) {
    const path = svg("path", { ...style, d: place(0).pieces().join("") });
    return layer.front ? { front: path } : { back: path };
  }
  /**
   * Each clock stands still for half of the time, and then there is nothing to redraw.
   * @param {(row: number) => void} redraw
   */
  const atNewRows = (redraw) => {
    let shown = NaN;
    /** @param {Moment} moment */
    return (moment) => {
      const row = layer.glide ? moment[clock] : Math.ceil(moment[clock]);
      if (row !== shown) redraw((shown = row));
    };
  };

  if (layer.kind === "shares") {
    const texts = Array.from({ length: layer.size.width }, () => svg("text", {}, ""));
    const font = { "font-size": 12.5 * look.zoom, "font-weight": 600 };
    const front = svg("g", { fill: look.color(layer.role), ...font }, ...texts);
    return { front, move: atNewRows((row) => writeShares(texts, place(Math.round(row)))) };
  }
  const front = svg("path", style);
  if (!layer.reveal) {
    return { front, move: atNewRows((row) => set(front, { d: place(row).pieces().join("") })) };
  }
  const placed = place(0);
  const pieces = placed.pieces();
  const d = pieces.join("");
  const ends = [0];
  for (const piece of pieces) ends.push(ends[ends.length - 1] + piece.length);
  return {
    back: svg("path", { ...paint(layer, look), opacity: STILL_TO_COME * layer.opacity, d }),
    front,
    move: atNewRows((row) => {
      const reached = Math.floor(row);
      // Segment i leads from row i to row i + 1, whereas point i is row i itself.
      const shown = Math.min(layer.x2 ? reached : reached + 1, pieces.length);
      set(front, { d: d.slice(0, ends[shown]) + placed.growing(reached, row - reached) });
    }),
  };
}

/**
 * @param {SVGTextElement[]} texts
 * @param {Placed} placed
 */
function writeShares(texts, { x, y, size, zoom, corner }) {
  size.forEach((share, i) => {
    const clear = (8 + 19 * Math.sqrt(share)) * zoom;
    const label = inReach(x[i] + clear, y[i]) ? percentage(share) : "";
    if (texts[i].textContent === label) return;
    texts[i].textContent = label;
    if (!label) return;
    // Up and to the right, unless that is over the edge.
    const left = x[i] + clear + 28 * zoom > corner.right;
    const below = y[i] - clear - 12 * zoom < corner.top;
    set(texts[i], {
      x: x[i] + (left ? -clear : clear),
      y: y[i] + (below ? clear + 8 * zoom : -clear),
      "text-anchor": left ? "end" : "start",
    });
  });
}

/** @param {number} share */
function percentage(share) {
  if (share > 0 && share < 0.005) return "<1%";
  return share < 1 && share >= 0.995 ? ">99%" : `${Math.round(100 * share)}%`;
}

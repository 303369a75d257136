// Says what each layer is: a key above a panel, or names at the ends of a chart's curves.

/** @import { Layer, Look } from "./picture.js" */
/** @import { Scale } from "./scale.js" */
import { plain, richSvg, svg } from "./dom.js";
import { paint } from "./layers.js";
import { arrow, circle, marker } from "./shapes.js";

export const FONT = '"Source Sans", "Source Sans Pro", "Segoe UI", Helvetica, Arial, sans-serif';
const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

/**
 * @param {string} text
 * @param {number} size
 */
export function textWidth(text, size) {
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(plain(text)).width;
}

/**
 * @param {Layer} layer
 * @param {number} x
 * @param {number} y
 * @param {Look} look
 */
function sample(layer, x, y, look) {
  const r = 8 * look.zoom;
  const line = `M${x - r} ${y}h${2 * r}`;
  const block = marker("square", x, y, 0.6 * r);
  const d = {
    line,
    segments: line,
    area: block,
    bars: block,
    shares: "",
    arrows: arrow(x - r, y, x + r, y, 0.7 * r),
    circles: circle(x, y, 0.7 * r),
    points: marker(layer.marker, x, y, 0.55 * r),
  }[layer.kind];
  return svg("path", { ...paint(layer, look), opacity: Math.max(layer.opacity, 0.35), d });
}

/**
 * A key in as many rows as it needs.
 * @param {Layer[]} layers
 * @param {number} left
 * @param {number} right
 * @param {Look} look
 */
export function drawKey(layers, left, right, look) {
  const { zoom } = look;
  const size = 12.5 * zoom;
  const element = svg("g", { "font-size": size, fill: look.color("ink") });
  let [x, y] = [left, 9 * zoom];
  for (const layer of layers) {
    if (!layer.label) continue;
    const text = layer.note ? `${layer.label} (${layer.note})` : layer.label;
    const width = 21 * zoom + textWidth(text, size);
    if (x + width > right && x > left) [x, y] = [left, y + 16 * zoom];
    element.append(
      sample(layer, x + 8 * zoom, y, look),
      svg("text", { x: x + 20 * zoom, y: y + 4 * zoom }, ...richSvg(text)),
    );
    x += width + 11 * zoom;
  }
  return { element, height: element.childElementCount ? y + 12 * zoom : 6 * zoom };
}

/**
 * Where a curve ends, in pixels from the top. Huge if it has fallen to zero, or to where it
 * cannot be measured; NaN if there is nothing of it to see.
 * @param {Layer} layer
 * @param {Scale} x
 * @param {Scale} y
 */
function lastHeight(layer, x, y) {
  const values = layer.y.data.filter((_, i) => layer.x.data[i] <= x.range[1]);
  const last = values[values.length - 1];
  if (last > 0) return y.toPixel(last);
  return values.some((value) => value > 0) ? Number.MAX_VALUE : NaN;
}

/**
 * The room that the end labels need, in coarse steps so that it seldom changes.
 * @param {Layer[]} layers
 * @param {number} zoom
 */
export function endLabelsWidth(layers, zoom) {
  const widths = layers.flatMap(({ label = "", note = "" }) =>
    label ? [textWidth(`${label} ↑`, 13), textWidth(note, 11)] : [],
  );
  return zoom * 12 * Math.ceil((Math.max(108, ...widths) + 21) / 12);
}

/**
 * Each curve's name and kind, beside its end, pushed apart where they would collide.
 * @param {Layer[]} layers
 * @param {Scale} x
 * @param {Scale} y
 * @param {Look} look
 */
export function drawEndLabels(layers, x, y, look) {
  const { zoom, color } = look;
  const [bottom, top] = y.pixels;
  const edge = x.pixels[1];
  const labels = layers
    .filter((layer) => layer.label)
    .map((layer) => ({ layer, end: lastHeight(layer, x, y), y: 0 }))
    .filter(({ end }) => Number.isFinite(end))
    .sort((a, b) => a.end - b.end);

  const pitch = Math.min(29 * zoom, (bottom - top + 12 * zoom) / labels.length);
  let above = top + 5 * zoom - pitch;
  for (const label of labels) above = label.y = Math.max(label.end, above + pitch);
  let below = bottom + pitch;
  for (const label of labels.toReversed()) below = label.y = Math.min(label.y, below - pitch);

  const parts = labels.flatMap(({ layer, end, y }) => {
    const offScale = end < top - 1 ? " ↑" : end > bottom + 1 ? " ↓" : "";
    const text = { x: edge + 20 * zoom, "font-size": 12.5 * zoom };
    const from = Math.max(top, Math.min(bottom, end));
    return [
      svg("path", {
        d: `M${edge + 2} ${from}L${edge + 12 * zoom} ${y}h${4 * zoom}`,
        fill: "none",
        stroke: color(layer.role),
        opacity: 0.6,
      }),
      svg(
        "text",
        { ...text, y: y + 2 * zoom, fill: color(layer.role), "font-weight": 600 },
        ...richSvg(layer.label + offScale),
      ),
      svg(
        "text",
        { ...text, y: y + 14 * zoom, fill: color("muted"), "font-size": 11 * zoom },
        ...richSvg(layer.note ?? ""),
      ),
    ];
  });
  return svg("g", {}, ...parts);
}

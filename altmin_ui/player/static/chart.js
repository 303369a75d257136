// The gap chart: its two choices of scale, and the values under the pointer.

/** @import { Look, PanelSpec } from "./picture.js" */
import { nearest } from "./decode.js";
import { button, html, isPressed, press, richHtml, svg, toggle } from "./dom.js";
import { format, formatStep } from "./numbers.js";
import { Panel } from "./panel.js";

export class Chart {
  panel = new Panel("gap-chart", true);
  suggestedCloseUp = false;

  /**
   * @param {(logLog: boolean) => void} onScale
   * @param {(k: number) => void} seek
   */
  constructor(onScale, seek) {
    this.scales = ["Semilog", "Log-log"].map((label, i) =>
      button(label, () => {
        this.panel.logX = Boolean(i);
        this.fit();
        onScale(Boolean(i));
      }),
    );
    this.closeUp = toggle(
      "Close-up",
      () => this.fit(),
      "Fill the chart with the part that matters most",
    );
    this.tools = [html("div", { class: "am-joined" }, ...this.scales), this.closeUp];

    const { root } = this.panel;
    root.addEventListener("pointermove", (event) => this.hover(this.panel.pointer(event)));
    root.addEventListener("pointerleave", () => this.leave());
    root.addEventListener("click", (event) => {
      const pixel = this.panel.pointer(event);
      if (!this.panel.contains(pixel)) return;
      seek(Math.round(this.panel.x.toValue(pixel.x)));
      this.hover(pixel);
    });
  }

  /**
   * @param {PanelSpec} spec
   * @param {Look} look
   * @param {boolean} holdStill
   */
  show(spec, look, holdStill) {
    const before = this.panel.shown?.spec;
    this.panel.shown = { spec, look };
    if (spec.x.log !== before?.x.log) this.panel.logX = spec.x.log;
    if (!holdStill && spec.y.starts_close !== this.suggestedCloseUp) {
      this.suggestedCloseUp = spec.y.starts_close;
      press(this.closeUp, spec.y.starts_close);
    }
    if (holdStill) this.panel.draw(true);
    else this.fit();
  }

  fit() {
    const { panel } = this;
    if (!panel.shown) return;
    const { x, y } = panel.shown.spec;
    this.scales.forEach((choice, i) => press(choice, panel.logX === Boolean(i)));
    this.closeUp.disabled = !y.close;
    panel.view = {
      x: panel.logX ? [1, Math.max(x.range[1], 2) ** 1.02] : [0, 1.02 * x.range[1]],
      y: (isPressed(this.closeUp) && y.close) || y.range,
    };
    panel.draw();
  }

  /** @param {{x: number, y: number}} pixel */
  hover(pixel) {
    const { panel } = this;
    const curves = [...panel.pinned, ...(panel.shown?.spec.layers ?? [])].filter((c) => c.label);
    if (!panel.shown || !curves.length || !panel.contains(pixel)) return this.leave();
    const { color } = panel.shown.look;
    const wanted = panel.x.toValue(pixel.x);
    const candidates = curves.map(({ x }) => x.data[nearest(x.data, wanted)]);
    const k = candidates.reduce((a, b) => (Math.abs(b - wanted) < Math.abs(a - wanted) ? b : a));
    const rows = curves.flatMap(({ x, y, label, role }) => {
      const i = nearest(x.data, k);
      if (x.data[i] !== k || Number.isNaN(y.data[i])) return [];
      const name = html("span", {}, ...richHtml(label ?? ""));
      name.style.color = color(role);
      return [{ value: y.data[i], cells: [name, html("span", {}, format(y.data[i]))] }];
    });
    rows.sort((a, b) => b.value - a.value);
    panel.tooltip.replaceChildren(
      html("strong", {}, `k = ${formatStep(k)}`),
      html("div", { class: "am-values" }, ...rows.flatMap(({ cells }) => cells)),
    );
    panel.float(panel.tooltip, pixel, 14);
    const rule = `M${Math.max(panel.x.toPixel(k), -10)} ${panel.y.pixels.join("V")}`;
    panel.middle.replaceChildren(svg("path", { d: rule, stroke: color("muted"), opacity: 0.6 }));
  }

  leave() {
    this.panel.tooltip.hidden = true;
    this.panel.middle.replaceChildren();
  }
}

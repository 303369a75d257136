// The player: a stage beside a gap chart. It holds no mathematics and knows no page.

/** @import { Layer, Look, Message, Picture, Reply, Request } from "./picture.js" */
import { Address } from "./address.js";
import { Channel } from "./channel.js";
import { Chart } from "./chart.js";
import { Controls } from "./controls.js";
import { decode } from "./decode.js";
import { html, isPressed, menu, press, richHtml, set, toggle } from "./dom.js";
import { exportMenu, saveDownload } from "./exports.js";
import { Panel } from "./panel.js";
import { onShortcut } from "./shortcuts.js";
import { figureSvg } from "./snapshot.js";
import { Stage } from "./stage.js";
import { Transport } from "./transport.js";

const PRESENTATION_ZOOM = 1.45;

export class Player {
  /** @type {Reply | undefined} */
  reply;
  solves = 0;
  background = "";
  address = new Address(() => this.showBusy());
  lifetime = new AbortController();
  inset = new Panel("inset", false);
  root = html("div", { class: "am-player", "data-testid": "player" });
  heading = html("p", { class: "am-heading" });
  watch = html("p", { class: "am-watch" });
  refusal = html("p", { class: "am-refusal", role: "alert" });
  story = html("div", { class: "am-story", "data-testid": "story" });

  /**
   * @param {HTMLElement} parent
   * @param {(request: Request) => void} [post] absent in an exported file, which only plays
   */
  constructor(parent, post) {
    const { signal } = this.lifetime;
    const channel = post && new Channel(post, () => this.showBusy());
    this.channel = channel;
    this.controls = channel && new Controls(channel);
    this.stage = new Stage(channel);
    this.chart = new Chart(
      (value) => channel?.send({ op: "set", name: "log_log", value }),
      (k) => this.transport.seekStep(k),
    );
    this.transport = new Transport((moment) => {
      this.stage.move(moment);
      this.chart.panel.move(moment);
      this.inset.move(moment);
      const frame = String(this.transport.frame);
      if (this.root.dataset.frame !== frame) this.root.dataset.frame = frame;
    });
    this.pin = toggle(
      "Pin",
      (on) => this.pinRun(on),
      "Keep this run beside the next. Figures and GIFs show it; links do not",
    );
    this.presenter = toggle("Present", (on) => this.present(on), "Fill the window; Esc leaves");
    this.settings = menu("Settings", signal);
    this.assemble();
    parent.append(this.root);

    this.resizes = new ResizeObserver(() => this.resize());
    for (const panel of this.panels) this.resizes.observe(panel.root);
    document.fonts.addEventListener("loadingdone", () => this.draw(false), { signal });
    this.refusal.addEventListener("click", () => this.refusal.replaceChildren());
    const actions = {
      undo: () => channel?.send({ op: "press", name: "undo" }),
      escape: () => {
        if (this.stage.handles.editor?.handle) this.stage.handles.editor.close();
        else if (isPressed(this.presenter)) this.present(false);
      },
    };
    document.addEventListener("keydown", (e) => onShortcut(e, this.transport, actions), { signal });
  }

  get panels() {
    return [this.stage.panel, this.chart.panel, this.inset];
  }

  assemble() {
    const { channel, transport } = this;
    const places = this.controls?.places;
    /** @type {(name: string, ...children: (Node | undefined)[]) => HTMLElement} */
    const group = (name, ...children) =>
      html("div", { class: name }, ...children.flatMap((child) => child ?? []));
    if (places) this.settings.panel.append(places.more);
    const tools = channel && [
      this.settings.root,
      exportMenu(channel, transport, () => this.figure(), this.lifetime.signal),
    ];
    this.root.append(
      this.heading,
      group("am-top", places?.top, this.watch, group("am-row", ...(tools ?? []), this.presenter)),
      group(
        "am-figure",
        group("am-stage-tools", places?.stage),
        group("am-stage-side", this.stage.panel.root, this.refusal),
        group("am-chart-tools", ...this.chart.tools, channel && this.pin),
        group("am-chart-side", this.chart.panel.root, this.inset.root),
        places?.main,
        transport.root,
        transport.readout,
      ),
      this.story,
    );
  }

  /** @param {Message} message */
  receive(message) {
    const before = this.reply;
    this.readTheme();
    const reply = { ...message, picture: decode(message.picture) };
    const { picture } = reply;
    const isNewScene = reply.epoch !== before?.epoch || reply.session !== before.session;
    this.reply = reply;
    if (isNewScene) this.stage.panel.view = { x: picture.stage.x.range, y: picture.stage.y.range };
    this.channel?.receive(reply);
    if (reply.present !== before?.present) this.layOutFor(reply.present);

    if (isPressed(this.pin) && picture.title !== before?.picture.title) this.pin.click();
    if (isNewScene) this.stage.panel.pinned = []; // another scene has other coordinates
    this.controls?.show(reply.controls);
    this.settings.root.hidden = !reply.controls.some(({ place }) => place === "more");
    this.inset.root.hidden = !picture.inset;
    this.showWords(reply);
    this.transport.load(picture.timeline, isNewScene);
    if (!before) for (const panel of this.panels) panel.measure();
    this.draw(isNewScene);

    set(this.root, { "data-frames": picture.timeline.k.width });
    if (isNewScene || reply.solve !== before?.solve)
      set(this.root, { "data-solves": ++this.solves });
    if (reply.address) this.address.write(reply.address);
    this.showBusy();
    if (reply.download && reply.answers !== before?.answers) saveDownload(reply.download);
  }

  showBusy() {
    set(this.root, { "data-busy": Boolean(this.channel?.inFlight || this.address.timer) });
  }

  /** @param {Reply} reply */
  showWords({ picture, watch, refusal }) {
    this.heading.replaceChildren(html("b", {}, picture.title), ...richHtml(picture.parameters));
    this.watch.replaceChildren(...richHtml(watch));
    if (this.refusal.textContent !== (refusal ?? "")) this.refusal.textContent = refusal ?? "";
    this.story.replaceChildren(
      html("p", {}, ...richHtml(picture.story.filter(Boolean).join(" "))),
      ...picture.notes.map((note) => html("p", { class: "am-note" }, ...richHtml(note))),
    );
  }

  /** @param {boolean} isNewScene */
  draw(isNewScene) {
    if (!this.reply) return;
    const { picture } = this.reply;
    const look = this.look(picture);
    for (const panel of this.panels) panel.moment = this.transport.moment;
    this.stage.show(picture.stage, look, isNewScene);
    this.chart.show(picture.chart, look, Boolean(this.channel?.inGesture));
    this.inset.movers = [];
    if (picture.inset) {
      this.inset.shown = { spec: picture.inset, look };
      this.inset.view = { x: picture.inset.x.range, y: picture.inset.y.range };
      this.inset.draw();
    }
    this.transport.show();
  }

  resize() {
    for (const panel of this.panels) panel.measure();
    this.draw(false);
  }

  /** Best done before the page is touched, when the browser has the styles ready. */
  readTheme() {
    this.background = getComputedStyle(this.root).backgroundColor;
    const [red, green, blue] = (this.background.match(/[\d.]+/g) ?? []).map(Number);
    set(this.root, { "data-theme": red + green + blue < 384 ? "dark" : "light" });
  }

  /**
   * @param {Picture} picture
   * @returns {Look}
   */
  look({ palette }) {
    const { background } = this;
    const dark = this.root.dataset.theme === "dark";
    const large = isPressed(this.presenter) && innerWidth > 900;
    return {
      color: (role) => palette[role][dark ? 1 : 0],
      background,
      zoom: large ? PRESENTATION_ZOOM * Math.min(1.25, innerWidth / 1500) : 1,
    };
  }

  /** @param {boolean} on */
  present(on) {
    this.layOutFor(on);
    this.channel?.send({ op: "set", name: "present", value: on });
  }

  /** @param {boolean} presenting */
  layOutFor(presenting) {
    press(this.presenter, presenting);
    this.root.classList.toggle("am-presenting", presenting);
  }

  /** @param {boolean} on */
  pinRun(on) {
    const parameters = this.reply?.picture.parameters.split(" · ")[0];
    for (const panel of [this.stage.panel, this.chart.panel]) {
      const layers = on ? (panel.shown?.spec.layers.filter(({ main }) => main) ?? []) : [];
      panel.pinned = layers.map((layer) => ({
        ...lastRowOf(layer),
        role: "pinned",
        label: "Pinned run",
        note: parameters,
      }));
    }
    this.draw(false);
  }

  figure() {
    if (!this.reply) return "";
    const { picture } = this.reply;
    const panels = this.panels.filter(({ root }) => !root.hidden);
    const values = this.transport.values.map(({ textContent }) => textContent);
    const labels = ["k", ...picture.timeline.readouts.map(({ label }) => label)];
    const readout = labels.map((label, i) => `${label} = ${values[i]}`).join(" · ");
    return figureSvg(picture, panels, readout, this.look(picture));
  }

  dispose() {
    this.transport.pause();
    this.channel?.stop();
    this.address.cancel();
    this.resizes.disconnect();
    this.lifetime.abort();
    this.root.remove();
  }
}

/**
 * A layer as it stands at the end of its run.
 * @param {Layer} layer
 * @returns {Layer}
 */
function lastRowOf(layer) {
  const [x, y, size] = [layer.x, layer.y, layer.size].map(({ data, width }) => ({
    data: data.subarray(data.length - width),
    width,
  }));
  return { ...layer, x, y, size, clock: undefined, reveal: false, front: false, width: 2.5 };
}

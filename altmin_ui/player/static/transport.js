// Playback: which frame is shown, the buttons that change it, and the readout.

/** @import { Moment, Timeline } from "./picture.js" */
import { nearest } from "./decode.js";
import { button, html, icon, richHtml, set } from "./dom.js";
import { format, formatStep } from "./numbers.js";

const SPEEDS = { "¼×": 0.25, "½×": 0.5, "1×": 1, "2×": 2, "4×": 4 };
const FIRST_FRAMES_A_SECOND = 3;
// Playback speeds up in proportion to k, so that any run takes about this long.
const SECONDS_A_RUN = 6;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Transport {
  /** @type {Timeline | undefined} */
  timeline;
  /** @type {Float64Array} the step of each frame: 0, ½, 1, and so on */
  k = Float64Array.of(0);
  rows = { y: [0], z: [0] };
  position = 0;
  frameInWords = -1;
  animation = 0;
  /** @type {HTMLElement[]} */
  values = [];

  /** @param {(moment: Moment) => void} onMove */
  constructor(onMove) {
    this.onMove = onMove;
    this.playButton = button("Play", () => this.playOrPause(), { glyph: "play" });
    this.playButton.classList.add("am-primary");
    this.slider = html("input", { type: "range", min: 0, step: 1, "aria-label": "Iteration" });
    this.slider.addEventListener("input", () => this.seek(this.slider.valueAsNumber));
    this.speed = html(
      "select",
      { "aria-label": "Speed", title: "Speed" },
      ...Object.entries(SPEEDS).map(([label, value]) =>
        html("option", { value, selected: value === 1 }, label),
      ),
    );
    this.root = html(
      "div",
      { class: "am-transport" },
      button("Restart", () => this.seek(0), { glyph: "restart" }),
      button("Step back", () => this.step(-1), { glyph: "back" }),
      this.playButton,
      button("Step forward", () => this.step(1), { glyph: "forward" }),
      this.slider,
      this.speed,
    );
    this.phase = html("span", { class: "am-phase" });
    this.readout = html("div", { class: "am-readout", "data-testid": "readout" });
  }

  get last() {
    return this.k.length - 1;
  }

  get frame() {
    return Math.floor(this.position);
  }

  /**
   * Stays at the same step of the new run, or at its end if the old one had ended.
   * @param {Timeline} timeline
   * @param {boolean} isNewScene
   */
  load(timeline, isNewScene) {
    const toEnd = isNewScene || this.position >= this.last;
    const [step, part] = [this.k[this.frame], this.position - this.frame];
    this.timeline = timeline;
    this.frameInWords = -1;
    this.k = timeline.k.data;
    this.rows = { y: changes(this.k, Math.ceil), z: changes(this.k, Math.floor) };
    this.position = toEnd ? this.last : Math.min(this.last, nearest(this.k, step) + part);
    if (isNewScene) this.pause();
    this.slider.max = String(this.last);
    const labels = ["k", ...timeline.readouts.map(({ label }) => label)];
    this.values = labels.map(() => html("b"));
    this.readout.replaceChildren(
      ...labels.map((label, i) => html("span", {}, ...richHtml(label), " = ", this.values[i])),
      this.phase,
    );
  }

  /** @returns {Moment} */
  get moment() {
    const { frame } = this;
    const part = reducedMotion.matches ? 0 : this.position - frame;
    /** @param {number[]} rows */
    const row = (rows) => rows[frame] + (part && part * (rows[frame + 1] - rows[frame]));
    return { frame: frame + part, y: row(this.rows.y), z: row(this.rows.z) };
  }

  show() {
    if (this.frame !== this.frameInWords) this.showWords();
    this.onMove(this.moment);
  }

  showWords() {
    if (!this.timeline) return;
    const { frame, timeline } = this;
    this.frameInWords = frame;
    const k = this.k[frame];
    this.slider.value = String(frame);
    set(this.slider, { "aria-valuetext": `k = ${formatStep(k)}` });
    this.values[0].textContent = formatStep(k);
    timeline.readouts.forEach(({ values, digits }, i) => {
      const value = values.data[frame];
      this.values[i + 1].textContent = Number.isNaN(value)
        ? "below precision"
        : format(value, digits);
    });
    const phase = timeline.phases[k === 0 ? 0 : Number.isInteger(k) ? 2 : 1];
    this.phase.replaceChildren(...richHtml(phase));
  }

  /** @param {number} frame */
  seek(frame) {
    this.pause();
    this.position = Math.max(0, Math.min(this.last, frame));
    this.show();
  }

  /** @param {number} k */
  seekStep(k) {
    this.seek(nearest(this.k, k));
  }

  /** @param {1 | -1} direction */
  step(direction) {
    this.seek(this.frame + direction);
  }

  playOrPause() {
    if (this.animation) return this.seek(this.frame);
    if (this.position >= this.last) this.position = 0;
    /** @type {number | undefined} */
    let before;
    /** @param {number} now */
    const tick = (now) => {
      // A hidden tab gets no frames, and must not jump ahead when it returns.
      const seconds = Math.min(0.1, (now - (before ?? now)) / 1000);
      before = now;
      const growth = Math.log(1 + this.last / FIRST_FRAMES_A_SECOND) / SECONDS_A_RUN;
      const pace = Math.max(FIRST_FRAMES_A_SECOND, growth * this.position);
      this.position += seconds * pace * Number(this.speed.value);
      if (this.position >= this.last) return this.seek(this.last);
      this.animation = requestAnimationFrame(tick);
      this.show();
    };
    this.animation = requestAnimationFrame(tick);
    this.nameButton("Pause", "pause");
  }

  pause() {
    if (!this.animation) return;
    cancelAnimationFrame(this.animation);
    this.animation = 0;
    this.nameButton("Play", "play");
  }

  /**
   * @param {string} name
   * @param {"play" | "pause"} glyph
   */
  nameButton(name, glyph) {
    set(this.playButton, { "aria-label": name, title: name }).replaceChildren(icon(glyph));
  }
}

/**
 * For each frame, how often the rounded step has changed so far.
 * @param {Float64Array} k
 * @param {(k: number) => number} round
 */
function changes(k, round) {
  let count = 0;
  return Array.from(k, (step, i) => (i && round(step) !== round(k[i - 1]) ? ++count : count));
}

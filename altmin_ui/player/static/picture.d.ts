// What Python sends, after decode.js. altmin_ui/pictures/parts.py documents each field.

/** One or more rows of `width` numbers. */
export interface Rows {
  data: Float64Array;
  width: number;
}

export type Clock = "frame" | "y" | "z";
export type Range = [number, number];

export interface Layer {
  kind: "line" | "area" | "points" | "segments" | "arrows" | "circles" | "bars" | "shares";
  role: string;
  x: Rows;
  y: Rows;
  x2?: Rows;
  y2?: Rows;
  size: Rows;
  clock?: Clock;
  reveal: boolean;
  glide: boolean;
  front: boolean;
  main: boolean;
  label?: string;
  note?: string;
  names?: string[];
  marker: string;
  hollow: boolean;
  dash: "solid" | "dash" | "dot" | "dashdot";
  width: number;
  opacity: number;
}

export interface Handle {
  id: string;
  kind: "anchor" | "point" | "start" | "constraint";
  x: number;
  y: number;
  label: string;
  size: number;
  vertical: boolean;
  removable: boolean;
  weight?: number;
}

export interface Axis {
  title: string;
  range: Range;
  close?: Range;
  starts_close: boolean;
  log: boolean;
  whole: boolean;
}

export interface PanelSpec {
  description: string;
  x: Axis;
  y: Axis;
  equal: boolean;
  layers: Layer[];
  handles: Handle[];
  on_empty?: "add" | "paint";
  hint: string;
  message?: string;
}

export interface Timeline {
  k: Rows;
  readouts: { label: string; values: Rows; digits: number }[];
  phases: [string, string, string];
}

export interface Control {
  kind: "slider" | "choice" | "toggle" | "button";
  name: string;
  label: string;
  place: "top" | "stage" | "main" | "more";
  value?: number | string | boolean;
  stops: number[];
  options: [string, string][];
  help: string;
  disabled: boolean;
}

export interface Picture {
  title: string;
  parameters: string;
  stage: PanelSpec;
  chart: PanelSpec;
  inset?: PanelSpec;
  timeline: Timeline;
  story: string[];
  notes: string[];
  palette: Record<string, [string, string]>;
}

export interface Download {
  name: string;
  mime: string;
  base64: string;
}

/** One message from Python. */
export interface Reply {
  picture: Picture;
  controls: Control[];
  watch: string;
  session: string;
  /** Changes when the server has forgotten the visitor. */
  visit: string;
  /** Rises with each reply of a session. */
  serial: number;
  /** Where quick edits can be posted, past Streamlit. */
  route?: string;
  /** Something beside the player shows an older scene. */
  page_is_stale: boolean;
  /** The request that this answers. */
  answers?: string;
  /** Changes with each solve. */
  solve: number;
  /** Changes when the scene is replaced, and the stage must be fitted anew. */
  epoch: number;
  present: boolean;
  address?: Record<string, string | null>;
  refusal?: string;
  download?: Download;
}

export interface Request {
  id: string;
  session: string;
  edits: Edit[];
}

/** A reply as it arrives, before decode.js. */
export type Message = Omit<Reply, "picture"> & {
  picture: { json: string; arrays: [string, number][] };
};

export type Edit =
  | { op: "move"; id: string; x: number; y: number }
  | { op: "add"; x: number; y: number }
  | { op: "paint"; x: number; y: number; from_x: number; from_y: number }
  | { op: "remove"; id: string }
  | { op: "weigh"; id: string; weight: number | null }
  | { op: "set"; name: string; value: number | string | boolean | null }
  | { op: "press"; name: string }
  | { op: "export"; format: string; frames: string[] };

export interface View {
  x: Range;
  y: Range;
}

/** How things are drawn now. */
export interface Look {
  color: (role: string) => string;
  background: string;
  /** Larger than 1 in presentation mode. */
  zoom: number;
}

/** For each clock, the row that it shows now; between two rows during playback. */
export type Moment = Record<Clock, number>;

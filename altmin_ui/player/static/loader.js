// The only script that Streamlit sends with each run. The player itself is fetched once.

/** @import { Player } from "./player.js" */

/** @type {WeakMap<HTMLElement, Promise<Player>>} */
const players = new WeakMap();
/** @type {WeakMap<HTMLElement, (name: string, value: object) => void>} */
const senders = new WeakMap();

/**
 * @param {string} folder
 * @param {HTMLElement} parent
 * @returns {Promise<Player>}
 */
async function load(folder, parent) {
  const base = new URL(folder, location.origin);
  const style = document.createElement("link");
  style.rel = "stylesheet";
  style.href = `${base}player.css`;
  const styled = new Promise((resolve) => (style.onload = style.onerror = resolve));
  parent.append(style);
  const [module] = await Promise.all([import(`${base}player.js`), styled]);
  return new module.Player(parent, (/** @type {object} */ request) =>
    senders.get(parent)?.("request", request),
  );
}

/**
 * Streamlit calls this again whenever the data or the theme changes.
 * @param {{
 *   data: {folder: string} & Parameters<Player["receive"]>[0],
 *   parentElement: HTMLElement,
 *   setStateValue: (name: string, value: object) => void,
 * }} component
 */
export default function ({ data, parentElement, setStateValue }) {
  const player = players.get(parentElement) ?? load(data.folder, parentElement);
  players.set(parentElement, player);
  senders.set(parentElement, setStateValue);
  player.then((loaded) => loaded.receive(data));
  return () => {
    players.delete(parentElement);
    player.then((loaded) => loaded.dispose());
  };
}

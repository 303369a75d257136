// Keeps the scene in the address. Streamlit's own way would add to the history at every edit.

// Changing the address takes the browser a whole frame, so it waits until the picture is up.
const DELAY_MS = 60;

export class Address {
  timer = 0;

  /** @param {() => void} onWritten */
  constructor(onWritten) {
    this.onWritten = onWritten;
  }

  /** @param {Record<string, string | null>} parameters null removes one */
  write(parameters) {
    const page = location.pathname;
    this.cancel();
    this.timer = setTimeout(() => {
      const address = new URL(location.href);
      for (const [name, value] of Object.entries(parameters)) {
        if (value === null) address.searchParams.delete(name);
        else address.searchParams.set(name, value);
      }
      const isNew = address.pathname === page && address.href !== location.href;
      if (isNew) history.replaceState(history.state, "", address);
      this.timer = 0;
      this.onWritten();
    }, DELAY_MS);
  }

  cancel() {
    clearTimeout(this.timer);
  }
}

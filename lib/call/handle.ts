import { addon } from '../backend/addon.js';

// A sweep follows each collection, which shows itself by taking an object that nothing refers to.
let watching = false;
const collections = new FinalizationRegistry(() => {
  watching = false;
  if (addon().sweepHandles()) watch();
});

function watch(): void {
  if (!watching) collections.register({}, undefined);
  watching = true;
}

/** Owns a native object, which a routine stores under `id`, until V8 collects this. */
export class Handle {
  readonly id: number = addon().openHandle(this);
  #bytes = -1;

  constructor() {
    watch();
  }

  /** Tells the collector how much the object holds, as each routine that uses it reports. */
  weigh(bytes: number): void {
    if (bytes <= this.#bytes) return;
    this.#bytes = bytes;
    addon().weighHandle(this.id, bytes);
  }
}

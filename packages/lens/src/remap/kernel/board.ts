import type { Kernel } from "../platform.js";

const FREE = 0;
const READY = 1;
const BUSY = 2;
const DONE = 3;

// Threads sleep on a counter, so that a change between looking and sleeping still wakes them.
const POSTED = 0;
const FINISHED = 1;
const IS_CLOSED = 2;
const FIRST_SLOT = 3;

const STATE = 0;
const BAND = 1;
const HEADER = 2;
const SLOT_WORDS = 3;

/**
 * Where the threads of one call share out its bands. The calling thread posts a band in a free slot, any thread
 * renders it, and the calling thread collects it.
 */
export class Board {
  readonly words: Int32Array;
  readonly slots: number;

  constructor(words: Int32Array) {
    this.words = words;
    this.slots = (words.length - FIRST_SLOT) / SLOT_WORDS;
  }

  static create(slots: number, isShared: boolean): Board {
    const bytes = 4 * (FIRST_SLOT + slots * SLOT_WORDS);
    return new Board(new Int32Array(isShared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes)));
  }

  freeSlot(): number | undefined {
    return this.earliest(FREE);
  }

  doneSlot(): number | undefined {
    return this.earliest(DONE);
  }

  isBusy(): boolean {
    return this.earliest(BUSY) !== undefined;
  }

  post(slot: number, band: number, header: number): void {
    Atomics.store(this.words, place(slot, BAND), band);
    Atomics.store(this.words, place(slot, HEADER), header);
    Atomics.store(this.words, place(slot, STATE), READY);
    this.announce(POSTED);
  }

  /** Frees a slot that is done, and gives its band. */
  collect(slot: number): number {
    Atomics.store(this.words, place(slot, STATE), FREE);
    return Atomics.load(this.words, place(slot, BAND));
  }

  /** Renders the earliest posted band, if there is one. */
  renderNext(kernel: Kernel): boolean {
    for (let slot = this.earliest(READY); slot !== undefined; slot = this.earliest(READY)) {
      if (Atomics.compareExchange(this.words, place(slot, STATE), READY, BUSY) !== READY) continue;
      kernel.renderBand(Atomics.load(this.words, place(slot, HEADER)));
      Atomics.store(this.words, place(slot, STATE), DONE);
      this.announce(FINISHED);
      return true;
    }
    return false;
  }

  /** A worker's whole part in a call. */
  serve(kernel: Kernel): void {
    for (;;) {
      const posted = Atomics.load(this.words, POSTED);
      if (Atomics.load(this.words, IS_CLOSED)) return;
      if (!this.renderNext(kernel)) Atomics.wait(this.words, POSTED, posted);
    }
  }

  /** Sleeps until a band is done. Gives false at once on a page's main thread, which must not sleep. */
  sleep(timeoutMs: number): boolean {
    const finished = Atomics.load(this.words, FINISHED);
    try {
      if (this.doneSlot() === undefined) Atomics.wait(this.words, FINISHED, finished, timeoutMs);
      return true;
    } catch {
      return false;
    }
  }

  /** Withdraws the posted bands and sends the workers away. They finish the band they are on. */
  close(): void {
    for (let slot = 0; slot < this.slots; slot++) {
      Atomics.compareExchange(this.words, place(slot, STATE), READY, FREE);
    }
    Atomics.store(this.words, IS_CLOSED, 1);
    this.announce(POSTED);
  }

  private announce(counter: number): void {
    Atomics.add(this.words, counter, 1);
    Atomics.notify(this.words, counter);
  }

  private earliest(state: number): number | undefined {
    let found: number | undefined;
    for (let slot = 0; slot < this.slots; slot++) {
      if (Atomics.load(this.words, place(slot, STATE)) !== state) continue;
      if (found === undefined || this.words[place(slot, BAND)]! < this.words[place(found, BAND)]!)
        found = slot;
    }
    return found;
  }
}

function place(slot: number, word: number): number {
  return FIRST_SLOT + slot * SLOT_WORDS + word;
}

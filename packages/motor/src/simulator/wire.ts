import type { Clock } from "../core/clock.js";

/** Faults in one direction of a cable. Each is a probability from 0 to 1. */
export interface WireFaults {
  /** For each byte. */
  drop?: number;
  /** For each byte, that it turns into any other. */
  corrupt?: number;
  /** For each byte, that what follows arrives as a separate piece. */
  split?: number;
  /** For each write, that it is held up by as much as `lateMs`. Bytes never overtake. */
  late?: number;
  /** The default is 400. */
  lateMs?: number;
}

/** Numbers from 0 up to 1, the same for the same seed. A counter goes through MurmurHash3's finaliser. */
export function createRandom(seed: number): () => number {
  let counter = Math.imul(seed, 0x2c1b3c6d);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let mixed = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

export interface WireOptions {
  clock: Clock;
  baudRate: number;
  faults: WireFaults | undefined;
  random(): number;
  deliver(bytes: Uint8Array): void;
}

/** One direction of a serial line, on which a byte takes ten bit times. */
export function createWire({ clock, baudRate, faults = {}, random, deliver }: WireOptions) {
  const byteMs = 10_000 / baudRate;
  const happens = (probability: number | undefined) => probability !== undefined && random() < probability;
  const inFlight: Uint8Array[] = [];
  let freeAt = -Infinity;

  function dispatch(piece: number[]) {
    if (piece.length === 0) return;
    inFlight.push(new Uint8Array(piece));
    // Real timers can fire out of order, so each takes the oldest piece rather than its own.
    clock.setTimeout(() => deliver(inFlight.shift()!), freeAt - clock.now());
  }

  return {
    /** When the last byte sent so far will have arrived. */
    freeAt: () => freeAt,
    send(bytes: Uint8Array) {
      freeAt = Math.max(freeAt, clock.now());
      if (happens(faults.late)) freeAt += random() * (faults.lateMs ?? 400);
      let piece: number[] = [];
      for (const byte of bytes) {
        freeAt += byteMs;
        if (!happens(faults.drop))
          piece.push(happens(faults.corrupt) ? byte ^ (1 + Math.floor(random() * 255)) : byte);
        if (!happens(faults.split)) continue;
        dispatch(piece);
        piece = [];
      }
      dispatch(piece);
    },
  };
}

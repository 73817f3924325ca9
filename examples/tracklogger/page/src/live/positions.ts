import { computed, signal } from "@preact/signals";
import { RECEIVER } from "../../../src/conventions.js";
import { onConnect, onEvent } from "../service/connection.js";
import { request } from "../service/request.js";
import type { TimedFix } from "../service/types.js";
import { now } from "../ui/display.js";

export interface Sighting {
  device: string;
  fix: TimedFix;
  /** When the page heard of it, by the page's clock: a replay's or a receiver's own may be anything. */
  heardAt: number;
  battery?: number;
  /** It came from this browser's GPS, and not from the service. */
  own?: boolean;
}

const FRESH_MS = 120_000;

/** The latest position of each device. */
export const sightings = signal<ReadonlyMap<string, Sighting>>(new Map());
/** The device that the user has picked, or else this browser while it watches its GPS. */
export const chosenDevice = signal<string | undefined>(undefined);
export const positionsLoaded = signal(false);
const activeDevice = signal<string | undefined>(undefined);

/** The position in the readout, which the map follows. */
export const current = computed(
  () => sightings.value.get(chosenDevice.value ?? "") ?? sightings.value.get(activeDevice.value ?? ""),
);

export function isFresh({ heardAt }: Sighting, time = now.value): boolean {
  return time - heardAt < FRESH_MS;
}

export function deviceLabel(device: string): string {
  return device === RECEIVER ? "Receiver" : device;
}

export function see(sighting: Sighting): void {
  const active = sightings.peek().get(activeDevice.peek() ?? "");
  sightings.value = new Map(sightings.peek()).set(sighting.device, sighting);
  // The readout stays with one device while that is heard from, or it would flicker between two.
  if (!active || (!isFresh(active, Date.now()) && sighting.heardAt > active.heardAt)) {
    activeDevice.value = sighting.device;
  }
}

function isNews(device: string, { time }: TimedFix): boolean {
  return time > (sightings.peek().get(device)?.fix.time ?? -Infinity);
}

export function startPositions(): void {
  onEvent("position", ({ device, fix, battery }) => {
    // A looping replay goes back in time, so only this browser's echo is held to the order.
    if (!sightings.value.get(device)?.own || isNews(device, fix))
      see({ device, fix, battery, heardAt: Date.now() });
  });
  onConnect(async () => {
    const { positions } = await request("GET /api/positions");
    for (const { device, fix, battery } of positions.sort((a, b) => b.fix.time - a.fix.time)) {
      if (isNews(device, fix)) see({ device, fix, battery, heardAt: Math.min(fix.time, Date.now()) });
    }
    positionsLoaded.value = true;
  });
}

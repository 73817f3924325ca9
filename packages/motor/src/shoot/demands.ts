import { moveMs, overheadMs, turnRates } from "../rig/envelope.js";
import { turnsAt } from "../rig/mechanics.js";
import type { Rig } from "../rig/rig.js";
import { plannedPosition, type ShootRequest } from "./request.js";

/** What a shoot asks of a rig. */
export interface Demands {
  /** Metres, and motor turns, in the longest step between two frames. */
  longestStep: number;
  mostTurns: number;
  durationMs: number;
  movingMs: number;
  /** The shortest interval at which these frames and this distance can be shot. */
  leastIntervalMs: number;
  usedMah: number | undefined;
}

/** Time for which the camera needs the rig, in each frame. */
export function shotMs({ camera }: Rig, exposureMs: number): number {
  const pulseMs = camera.type === "controller" && !camera.bulb ? camera.pulseMs : 0;
  return Math.max(exposureMs, pulseMs) + camera.overheadMs;
}

export function demandsOf(rig: Rig, request: Required<ShootRequest>): Demands {
  const { frames, intervalMs, exposureMs, mode } = request;
  const rates = turnRates(rig);
  let position = request.start;
  let turns = turnsAt(rig, position);
  let longestStep = 0;
  let mostTurns = 0;
  let movingMs = 0;
  for (let index = 1; index < frames; index++) {
    const nextPosition = plannedPosition(request, index);
    const nextTurns = turnsAt(rig, nextPosition);
    longestStep = Math.max(longestStep, Math.abs(nextPosition - position));
    mostTurns = Math.max(mostTurns, Math.abs(nextTurns - turns));
    movingMs += moveMs(rig, nextTurns - turns, rates);
    position = nextPosition;
    turns = nextTurns;
  }

  const shot = shotMs(rig, exposureMs);
  const durationMs = (frames - 1) * intervalMs + shot;
  let leastIntervalMs = shot + overheadMs(rig) + moveMs(rig, mostTurns) + rig.settleMs;
  if (mode === "continuous") {
    leastIntervalMs = Math.max(shot, overheadMs(rig), (1000 * mostTurns) / rates.max);
    movingMs = mostTurns > 0 ? durationMs : 0;
  }
  const { battery } = rig;
  const usedMah = battery && (battery.idleMa * durationMs + battery.movingMa * movingMs) / 3_600_000;
  return { longestStep, mostTurns, durationMs, movingMs, leastIntervalMs, usedMah };
}

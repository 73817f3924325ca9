import { deepStrictEqual } from "node:assert";
import { createDecoder } from "@ediza/nmea";
import { parseNmeaSentence } from "nmea-simple";
import { generateLog } from "./log.js";

const ROUNDS = 7;

/** Decodes every sentence, and builds the fixes besides. */
function ours(bytes: Buffer) {
  const totals = { sentences: 0, positions: 0, latitudes: 0 };
  const decoder = createDecoder();
  decoder.on("sentence", () => totals.sentences++);
  decoder.on("fix", (fix) => {
    totals.positions++;
    totals.latitudes += fix.latitude;
  });
  for (let at = 0; at < bytes.length; at += 65_536) decoder.write(bytes.subarray(at, at + 65_536));
  decoder.close();
  return totals;
}

function peer(bytes: Buffer) {
  const totals = { sentences: 0, positions: 0, latitudes: 0 };
  for (const line of bytes.toString("latin1").split("\r\n")) {
    if (line === "") continue;
    const packet = parseNmeaSentence(line);
    totals.sentences++;
    if (packet.sentenceId !== "RMC") continue;
    totals.positions++;
    totals.latitudes += packet.latitude;
  }
  return totals;
}

function timed(read: typeof ours, bytes: Buffer) {
  const before = process.cpuUsage();
  const totals = read(bytes);
  const { user, system } = process.cpuUsage(before);
  return { ms: (user + system) / 1000, totals: { ...totals, latitudes: totals.latitudes.toFixed(4) } };
}

export function benchmarkSpeed(): void {
  const { bytes, epochs } = generateLog(20e6);
  const rounds = Array.from({ length: ROUNDS }, () => [timed(ours, bytes), timed(peer, bytes)] as const);
  for (const [a, b] of rounds) deepStrictEqual(a.totals, b.totals);
  const [oursMs, peerMs] = ([0, 1] as const).map(
    (side) => rounds.map((round) => round[side].ms).sort((a, b) => a - b)[ROUNDS >> 1]!,
  ) as [number, number];
  console.log(
    `Decoding ${(bytes.length / 1e6).toFixed(0)} MB, ${epochs} epochs (CPU time, median of ${ROUNDS})`,
  );
  console.log(`  @ediza/nmea ${oursMs.toFixed(0)} ms, nmea-simple ${peerMs.toFixed(0)} ms`);
  console.log(`  ${(peerMs / oursMs).toFixed(1)}x as fast (target: at least 2x)`);
}

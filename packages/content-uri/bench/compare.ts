import { deepStrictEqual } from "node:assert";

const ROUNDS = 11;

export interface Comparison {
  name: string;
  peerName: string;
  /** The least ratio of the peer's time to ours, if one is promised. */
  target?: number;
  operations: number;
  /** Each returns a digest of its work, and the two must agree. */
  ours(): unknown;
  peer(): unknown;
}

function cpuMicroseconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;

/** Interleaves the two sides, and prints the median ratio of their CPU times. */
export function compare({ name, peerName, target, operations, ours, peer }: Comparison): void {
  deepStrictEqual(ours(), peer());
  const rounds = Array.from(
    { length: ROUNDS },
    () => [cpuMicroseconds(ours), cpuMicroseconds(peer)] as const,
  );
  const ratio = median(rounds.map(([own, other]) => other / own));
  const nanoseconds = (side: 0 | 1) =>
    Math.round((1000 * median(rounds.map((round) => round[side]))) / operations);
  const verdict =
    target === undefined ? "no target" : `target ${target}x: ${ratio >= target ? "met" : "MISSED"}`;
  console.log(
    `${name}: ${ratio.toFixed(2)}x ${peerName} (${nanoseconds(0)} ns against ${nanoseconds(1)} ns; ${verdict})`,
  );
}

/** A flat copy, as text from JSON or a native bridge is, without the rope that concatenation leaves. */
export const flatten = (text: string): string => JSON.parse(JSON.stringify(text));

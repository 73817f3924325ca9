// How each reader's time and memory grow from a large ordinary input to one ten times its size.
import assert from "node:assert/strict";
import { readers } from "./readers.js";

const FACTOR = 10;
const ROUNDS = 3;
/** Growth with the square of the size would show as 100. The collector and the caches add up to this much. */
const TOLERATED = 20;

const collect = globalThis.gc ?? assert.fail("Run this with --expose-gc.");
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;

function memoryInUse(): number {
  // The engine keeps the text of the last match alive.
  /./.test(".");
  // The second collection frees the buffers that the first one found.
  collect();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** CPU milliseconds and bytes held for one read. All `repeats` results are kept, so both sizes fill the heap alike. */
function measure(read: () => { length: number }, count: number, repeats: number) {
  const before = memoryInUse();
  const start = process.cpuUsage();
  const results = Array.from({ length: repeats }, read);
  const { user, system } = process.cpuUsage(start);
  const held = memoryInUse() - before;
  for (const { length } of results) assert.equal(length, count);
  return { ms: (user + system) / 1000 / repeats, bytes: held / repeats };
}

for (const [name, { usual, unit, prepare }] of Object.entries(readers)) {
  const [small, large] = [prepare(usual), prepare(FACTOR * usual)];
  small();
  const rounds = Array.from(
    { length: ROUNDS },
    () => [measure(small, usual, FACTOR), measure(large, FACTOR * usual, 1)] as const,
  );
  const growth = (key: "ms" | "bytes") => median(rounds.map(([one, ten]) => ten[key] / one[key]));
  const [time, memory] = [growth("ms"), growth("bytes")];
  const verdict = Math.max(time, memory) > TOLERATED ? ", NOT LINEAR" : "";
  console.log(
    `${name}, ${usual} to ${FACTOR * usual} ${unit}: time ${time.toFixed(1)}x, memory ${memory.toFixed(1)}x${verdict}`,
  );
}

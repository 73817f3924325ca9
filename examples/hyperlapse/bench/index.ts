import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { measureAccuracy } from "./accuracy.js";
import { measureMemory } from "./memory.js";
import { compareSpeed } from "./speed.js";

// `npm run bench -w @ediza/hyperlapse -- memory 50 500` runs one part, here with the numbers of frames.
const [only, ...counts] = process.argv.slice(2);
const parts = {
  speed: compareSpeed,
  accuracy: measureAccuracy,
  memory: (folder: string) => measureMemory(folder, counts.length > 0 ? counts.map(Number) : [50]),
};
if (only && !(only in parts)) throw new Error(`The parts are ${Object.keys(parts).join(", ")}.`);

console.log(`hyperlapse develop. Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
for (const [name, run] of Object.entries(parts)) {
  if (only && only !== name) continue;
  const folder = mkdtempSync(join(tmpdir(), "ediza-bench-"));
  try {
    await run(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

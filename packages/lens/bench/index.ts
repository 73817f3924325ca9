import { cpus } from "node:os";
import { measureMemory } from "./memory.js";
import { compareSpeed } from "./speed.js";

console.log(
  `correctImage at 5760x3840, copies included. Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`,
);
await measureMemory();
await compareSpeed();

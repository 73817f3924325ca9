import { benchmarkMemory } from "./memory.js";
import { benchmarkSpeed } from "./speed.js";

// Memory goes first, before the 20 MB log has grown the process.
await benchmarkMemory();
benchmarkSpeed();

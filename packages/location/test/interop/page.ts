import { createBrowserProvider } from "../../src/browser/index.js";
import { createLocationManager } from "../../src/index.js";

const seen = { fixes: [], changes: [], crossings: [] };
globalThis.seen = seen;

const manager = createLocationManager({ providers: [createBrowserProvider()] });
const subscription = manager.subscribe();
subscription.on("fix", (fix) => seen.fixes.push(fix));
subscription.on("change", ({ message }) => seen.changes.push(message));

const monitor = manager.monitorProximity();
for (const name of ["enter", "exit"]) monitor.on(name, () => seen.crossings.push(name));
monitor.add({ latitude: 46.5, longitude: 8, radius: 100 });

import { toRaster } from "../image.js";
import { createJob } from "../job.js";
import { Planner } from "../planner.js";
import { toSettings } from "../settings.js";
import { Board } from "./board.js";
import type { Engine } from "./engine.js";
import { Workspace } from "./workspace.js";

const specimens = /* @__PURE__ */ new WeakMap<Engine, unknown[]>();

/**
 * A collection that finds no instance of a class makes V8 discard the code it optimised for that class, and large
 * results bring a collection between any two calls. So each engine keeps the objects of a one-pixel job. Call this
 * while the engine's memory is out of use.
 */
export function keepSpecimens(engine: Engine): void {
  if (specimens.has(engine)) return;
  const pixel = toRaster("pixel", { data: new Uint8Array(1), shape: [1, 1] });
  const job = createJob(toSettings({}, pixel), pixel, pixel, { planes: 1, locate() {} });
  const workspace = new Workspace(job, engine.memory, { slots: 1, planWords: 0, ringRows: 1 });
  specimens.set(engine, [new Planner(job), workspace, Board.create(1, false)]);
}

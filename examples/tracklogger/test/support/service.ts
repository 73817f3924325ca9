import { onTestFinished } from "vitest";
import { startService } from "../../src/service.js";
import { clientOf } from "./client.js";
import { scratch } from "./files.js";

/** A service in this process, and a client of it. */
export async function start({ database = scratch(), ...options } = {}) {
  const log = [];
  const report = (line) => log.push(line);
  const service = await startService({
    database,
    host: "127.0.0.1",
    port: 0,
    providers: [],
    report,
    ...options,
  });
  let closing;
  const close = () => {
    closing ??= service.close();
    return closing;
  };
  onTestFinished(close);
  return { ...clientOf(service.url), database, log, close };
}

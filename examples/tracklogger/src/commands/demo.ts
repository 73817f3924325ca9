import { join } from "node:path";
import type { Command } from "commander";
import { startScene } from "../demo/scene.js";
import { TrackloggerError } from "../failure.js";
import { DEFAULT_PORT, parsePort, parseRate } from "./arguments.js";
import { untilStopped } from "./until-stopped.js";

async function demo({ out, port, rate }: { out: string; port?: number; rate: number }): Promise<void> {
  // Not the name that the guides give a real log, into which it would write its hike.
  const database = join(out, "demo.db");
  const { startService } = await import("../service.js");
  const { providers, close } = startScene(database, { rate });
  const start = (port: number) =>
    startService({ database, host: "127.0.0.1", port, providers, report: console.error });
  try {
    const service = await start(port ?? DEFAULT_PORT).catch((error) => {
      if (port === undefined && error instanceof TrackloggerError && error.code === "busy") return start(0);
      throw error;
    });
    console.log(`Replaying a generated hike to Ediza Lake into ${database}. Open the map; Ctrl-C stops.`);
    await untilStopped(service);
  } finally {
    close();
  }
}

export function addDemoCommand(program: Command): void {
  program
    .command("demo")
    .description("Log a generated hike and serve the map, with no hardware or network")
    .option("--out <folder>", "where the database goes", join("ediza-output", "tracklogger"))
    .option("--port <number>", `the port (default: ${DEFAULT_PORT}, or a free one)`, parsePort)
    .option("--rate <number>", "how many times faster than walking", parseRate, 10)
    .action(demo);
}

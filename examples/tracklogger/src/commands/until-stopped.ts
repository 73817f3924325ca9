import type { Service } from "../service.js";

const CLOSE_TIMEOUT_MS = 15_000;

/** Keeps a service running until Ctrl-C or SIGTERM, then closes it. */
export async function untilStopped(service: Service): Promise<void> {
  // A log on a full disk, or a terminal that has gone, must not stop the logging.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  await new Promise((resolve) => {
    // These stay: npm and `timeout` pass on a signal that the process has had already, which would end it at once.
    process.on("SIGINT", resolve).on("SIGTERM", resolve);
    console.log(`Listening on ${service.url}`);
  });
  setTimeout(() => process.exit(1), CLOSE_TIMEOUT_MS).unref();
  await service.close();
}

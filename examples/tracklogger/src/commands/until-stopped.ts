import type { Service } from "../service.js";

/** Keeps a service running until Ctrl-C or SIGTERM, then closes it. A second signal ends the process at once. */
export async function untilStopped(service: Service): Promise<void> {
  // A log on a full disk, or a terminal that has gone, must not stop the logging.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  await new Promise<void>((resolve) => {
    function stop(): void {
      process.off("SIGINT", stop).off("SIGTERM", stop);
      resolve();
    }
    process.on("SIGINT", stop).on("SIGTERM", stop);
    console.log(`Listening on ${service.url}`);
  });
  await service.close();
}

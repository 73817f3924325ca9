import { type Carriage, openCarriage, type Rig } from "@ediza/motor";
import { createShutdownSignal, openSerial, openTcp } from "@ediza/motor/node";
import { createVirtualClock, simulateRig } from "@ediza/motor/simulator";
import { describeFailure, HyperlapseError, INTERRUPTED } from "../failure.js";
import { parseAddress } from "./address.js";

export interface ConnectionOptions {
  port?: string;
  simulate?: boolean;
  realTime?: boolean;
}

export interface Connection {
  carriage: Carriage;
  /** Aborts on Ctrl-C, a kill, a closed terminal or an uncaught error. */
  signal: AbortSignal;
  /** Wraps real work, during which a simulation's time must stand still. */
  hold<T>(work: Promise<T>): Promise<T>;
}

export function requireConnection({ port, simulate }: ConnectionOptions): void {
  if (port !== undefined || simulate) return;
  throw new HyperlapseError(
    "no-port",
    'Give --port ("hyperlapse ports" lists them), or try it with --simulate.',
  );
}

async function openPort(port: string, { controller }: Rig, signal: AbortSignal) {
  const bridge = parseAddress(port, "tcp");
  return bridge ? openTcp(bridge, { signal }) : openSerial(port, { baudRate: controller.baudRate, signal });
}

/** Opens the rig for `work`, and leaves it stopped and closed however that ends. */
export async function withCarriage<T>(
  rig: Rig,
  { port, realTime, position }: ConnectionOptions & { position: number },
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  const shutdown = createShutdownSignal();
  const ending = new AbortController();
  const { signal } = ending;
  // A bug elsewhere, such as in a location source, would end the process and leave the motor running.
  const onCrash = (error: unknown) => ending.abort(error);
  process.on("uncaughtException", onCrash);
  shutdown.signal.addEventListener("abort", () => ending.abort(shutdown.signal.reason));
  const clock = port === undefined && !realTime ? createVirtualClock({ start: Date.now() }) : undefined;
  let outcome = "Nothing was moved.";
  const use = async () => {
    const transport =
      port === undefined
        ? simulateRig(rig, { clock, position }).connect()
        : await openPort(port, rig, signal);
    // Opening takes seconds and moves nothing, so the signal is left to `work`, which stops the motor in order.
    const carriage = await openCarriage(transport, rig, { position, clock });
    try {
      signal.throwIfAborted();
      return await work({ carriage, signal, hold: (real) => clock?.hold(real) ?? real });
    } finally {
      const { mayBeRunning } = await carriage.close();
      outcome = mayBeRunning ? "The motor may still be running: cut its power." : "The motor is stopped.";
    }
  };
  try {
    return await (clock ? clock.run(use()) : use());
  } catch (error) {
    if (!signal.aborted || error !== signal.reason) throw error;
    const wasAsked = error === shutdown.signal.reason;
    if (wasAsked) process.exitCode = INTERRUPTED;
    const why = wasAsked ? `${(error as Error).message} ` : `${describeFailure(error)}\n`;
    throw new HyperlapseError("interrupted", `${why}${outcome}`, { cause: error });
  } finally {
    process.off("uncaughtException", onCrash);
    shutdown.close();
  }
}

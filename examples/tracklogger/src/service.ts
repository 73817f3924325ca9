import { type AddressInfo, isIPv6 } from "node:net";
import { fileURLToPath } from "node:url";
import type { FastifyInstance } from "fastify";
import { invalid, TrackloggerError } from "./failure.js";
import { createApp } from "./http/app.js";
import { type Access, isLoopback } from "./http/guard.js";
import { createLogger, type LoggerOptions } from "./logging/logger.js";
import { openStore } from "./store/store.js";

const MIN_TOKEN_LENGTH = 8;

export interface ServiceOptions extends Access, LoggerOptions {
  database: string;
  host: string;
  /** 0 takes a free one. */
  port: number;
}

export interface Service {
  url: string;
  close(): Promise<void>;
}

function checkAccess({ host, token, allowedHosts = [] }: ServiceOptions): void {
  if (token === undefined && (!isLoopback(host) || allowedHosts.length > 0)) {
    throw invalid(
      `Other machines could reach ${allowedHosts[0] ?? host}, so it needs a token. ` +
        "Give --token, --token-file or TRACKLOGGER_TOKEN.",
    );
  }
  if (token !== undefined && !(token.length >= MIN_TOKEN_LENGTH && /^[!-~]+$/.test(token))) {
    throw invalid(
      `A token is ${MIN_TOKEN_LENGTH} or more ASCII characters without spaces. \`openssl rand -hex 16\` makes one.`,
    );
  }
}

async function listen(app: FastifyInstance, { host, port }: ServiceOptions): Promise<void> {
  try {
    await app.listen({ host, port });
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === "EADDRINUSE") {
      throw new TrackloggerError("busy", `Port ${port} of ${host} is in use. Choose another with --port.`, {
        cause,
      });
    }
    throw new TrackloggerError("cannot-open", `Cannot listen on ${host}, port ${port}: ${message}.`, {
      cause,
    });
  }
}

/** Opens the database, starts logging and listens. */
export async function startService(options: ServiceOptions): Promise<Service> {
  checkAccess(options);
  const store = openStore(options.database);
  const logger = createLogger(store, options);
  let app: FastifyInstance | undefined;
  async function close(): Promise<void> {
    await app?.close();
    await logger.close();
    store.close();
  }

  try {
    app = createApp(logger, {
      ...options,
      pageFolder: fileURLToPath(new URL("../dist/page", import.meta.url)),
    });
    await listen(app, options);
  } catch (error) {
    await close();
    throw error;
  }
  const { port } = app.server.address() as AddressInfo;
  const host = isIPv6(options.host) ? `[${options.host}]` : options.host;
  return { url: `${options.tls ? "https" : "http"}://${host}:${port}/`, close };
}

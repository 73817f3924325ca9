import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import { type Command, Option } from "commander";
import { invalid, TrackloggerError } from "../failure.js";
import { type Access, isLoopback } from "../http/guard.js";
import { collect, DEFAULT_PORT, databaseOption, parsePort, parseRate } from "./arguments.js";
import { createProviders, type SourceFlags } from "./sources.js";
import { untilStopped } from "./until-stopped.js";

interface Flags extends SourceFlags {
  db: string;
  port: number;
  host: string;
  token?: string;
  tokenFile?: string;
  allowHost?: string[];
  cert?: string;
  key?: string;
}

const SOURCES_HELP = `
Sources may be repeated, and take properties: --gpsd 2947,name=roof,power=low
  any       name=TEXT  accuracy=fine|coarse  power=low|medium|high
            altitude, speed, bearing and cost, each =true|false
  --serial  baud=NUMBER
  --gpsd    device=PATH
  --replay  loop=true|false  times=recorded|now`;

function readTls({ cert, key }: Flags): Access["tls"] {
  if (cert === undefined && key === undefined) return undefined;
  if (cert === undefined || key === undefined) throw invalid("HTTPS needs both --cert and --key.");
  const tls = { cert: readFileSync(cert), key: readFileSync(key) };
  try {
    createSecureContext(tls);
    return tls;
  } catch (cause) {
    const message = `${cert} and ${key} must be a certificate and its key, in PEM: ${(cause as Error).message}`;
    throw new TrackloggerError("cannot-open", message, { cause });
  }
}

async function serve(flags: Flags): Promise<void> {
  const { db: database, host, port, tokenFile, allowHost: allowedHosts } = flags;
  const token = tokenFile === undefined ? flags.token : readFileSync(tokenFile, "utf8").trim();
  const tls = readTls(flags);
  const providers = createProviders(flags);
  // Loaded here, so that the other commands start without the HTTP framework.
  const { startService } = await import("../service.js");
  const service = await startService({
    database,
    host,
    port,
    token,
    allowedHosts,
    tls,
    providers,
    report: console.error,
  });
  const stopped = untilStopped(service);
  // Only for a person's eyes: a service's log must not hold the token.
  if (token && process.stdout.isTTY) {
    const url = service.url.replace(/\/\/(0\.0\.0\.0|\[::\]):/, "//localhost:");
    console.log(`Open ${url}#token=${encodeURIComponent(token)}`);
  }
  if (!tls && !isLoopback(host)) {
    console.error(
      "Without --cert and --key the token travels unencrypted, and a phone's browser gives no location.",
    );
  }
  await stopped;
}

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("Log positions from receivers and phones, and serve the map")
    .addOption(databaseOption())
    .option("--port <number>", "the port; 0 takes a free one", parsePort, DEFAULT_PORT)
    .option("--host <address>", "the address to listen on; any but loopback needs a token", "127.0.0.1")
    .addOption(new Option("--token <secret>", "what every client must send").env("TRACKLOGGER_TOKEN"))
    .option("--token-file <file>", "a file that holds the token")
    .option("--allow-host <name>", "another name by which clients reach the service", collect)
    .option("--cert <file>", "a TLS certificate, in PEM")
    .option("--key <file>", "its private key")
    .option("--serial <path>", "an NMEA receiver, such as /dev/ttyUSB0,baud=4800", collect)
    .addOption(new Option("--gpsd [host:port]", "gpsd").preset("127.0.0.1:2947").argParser(collect))
    .option("--tcp <host:port>", "a server of NMEA sentences", collect)
    .option("--replay <file>", "a track file, played as a receiver", collect)
    .option("--rate <number>", "how many times faster than recorded to replay", parseRate)
    .addHelpText("after", SOURCES_HELP)
    .action(serve);
}

import { readFileSync } from "node:fs";
import { createReplayProvider, type Provider } from "@ediza/location";
import { createGpsdProvider, createSerialProvider, createTcpProvider } from "@ediza/location/node";
import { readTrack } from "@ediza/track";
import * as z from "zod";
import { check } from "../check.js";
import { describeFailure, invalid } from "../failure.js";
import { decimal, name } from "../values.js";

export interface SourceFlags {
  serial?: string[];
  gpsd?: string[];
  tcp?: string[];
  replay?: string[];
  rate?: number;
}

const flag = z.stringbool();
const properties = z
  .strictObject({
    name,
    accuracy: z.enum(["fine", "coarse"]),
    power: z.enum(["low", "medium", "high"]),
    altitude: flag,
    speed: flag,
    bearing: flag,
    cost: flag,
  })
  .partial();
const serialProperties = properties.extend({ baud: decimal.pipe(z.int().positive()).optional() });
const gpsdProperties = properties.extend({ device: z.string().optional() });
const replayProperties = properties.extend({
  loop: flag.optional(),
  times: z.enum(["recorded", "now"]).optional(),
});

/** Reads `target,key=value,...`. A comma in a path is safe unless a `key=` follows it. */
function readSource<Properties>(text: string, schema: z.ZodType<Properties>): [string, Properties] {
  const [target = "", ...pairs] = text.split(/,(?=[a-z]+=)/i);
  const given = Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/s).slice(0, 2)));
  return [target, check(schema, given, { subject: "It" })];
}

/** `host`, `port`, `host:port` or `[::1]:port`. */
function readAddress(text: string): { host?: string; port?: number } {
  const match = /^(?:\[([\da-f:.]+)\]|([\w.-]*))(?::(\d+))?$/i.exec(/^\d+$/.test(text) ? `:${text}` : text);
  if (!match) throw invalid("An address is host:port.");
  return { host: match[1] ?? (match[2] || undefined), port: match[3] ? Number(match[3]) : undefined };
}

const CREATORS = {
  serial(text: string): Provider {
    const [path, { baud, ...options }] = readSource(text, serialProperties);
    return createSerialProvider(path, { ...options, baudRate: baud });
  },
  gpsd(text: string): Provider {
    const [address, options] = readSource(text, gpsdProperties);
    return createGpsdProvider({ ...options, ...readAddress(address) });
  },
  tcp(text: string): Provider {
    const [address, options] = readSource(text, properties);
    return createTcpProvider({ ...options, ...readAddress(address) });
  },
  replay(text: string, rate: number | undefined): Provider {
    const [file, options] = readSource(text, replayProperties);
    return createReplayProvider(readTrack(readFileSync(file)), { ...options, rate });
  },
};

/** The providers that the command line names. Among equals the first wins, so real receivers precede replays. */
export function createProviders(flags: SourceFlags): Provider[] {
  if (flags.rate !== undefined && !flags.replay)
    throw invalid("--rate is the speed of a --replay, and there is none.");
  const providers: Provider[] = [];
  for (const kind of ["serial", "gpsd", "tcp", "replay"] as const) {
    for (const text of flags[kind] ?? []) {
      try {
        const provider = CREATORS[kind](text, flags.rate);
        let { name } = provider;
        for (let count = 2; providers.some((other) => other.name === name); count++)
          name = `${provider.name} ${count}`;
        providers.push({ ...provider, name });
      } catch (error) {
        throw invalid(`--${kind} ${text}: ${describeFailure(error)}`, { cause: error });
      }
    }
  }
  return providers;
}

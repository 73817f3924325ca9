import * as z from "zod/mini";
import type { Fix } from "../fix.js";

/** What one line from gpsd means for a client that wants positions. */
export type Report =
  | { kind: "position"; device: string | undefined; time: number | undefined; fix: Fix | undefined }
  | { kind: "devices"; paths: string[] }
  | { kind: "device-closed"; device: string | undefined }
  | { kind: "error"; message: string }
  | { kind: "other" };

function buildSchema() {
  // A field that is null or of another type is unknown, and does not cost the rest of its report.
  const number = z.catch(z.optional(z.number()), undefined);
  const text = z.catch(z.optional(z.string()), undefined);
  return z.discriminatedUnion("class", [
    z.object({
      class: z.literal("TPV"),
      device: text,
      mode: number,
      time: text,
      lat: number,
      lon: number,
      alt: number,
      altMSL: number,
      speed: number,
      track: number,
      eph: number,
      epx: number,
      epy: number,
      epv: number,
    }),
    z.object({ class: z.literal("DEVICES"), devices: z.array(z.catch(z.object({ path: text }), {})) }),
    z.object({
      class: z.literal("DEVICE"),
      path: text,
      activated: z.optional(z.union([z.string(), z.number()])),
    }),
    z.object({ class: z.literal("ERROR"), message: z.string() }),
  ]);
}

type Message = z.infer<ReturnType<typeof buildSchema>>;
let schema: ReturnType<typeof buildSchema> | undefined;

function positionOf(tpv: Extract<Message, { class: "TPV" }>): Report {
  const { device, mode = 0, lat, lon, epx, epy } = tpv;
  const parsed = Date.parse(tpv.time ?? "");
  const time = Number.isNaN(parsed) ? undefined : parsed;
  if (mode < 2 || lat === undefined || lon === undefined)
    return { kind: "position", device, time, fix: undefined };
  const measured = {
    time,
    speed: tpv.speed,
    bearing: tpv.track,
    accuracy: tpv.eph ?? (epx !== undefined && epy !== undefined ? Math.hypot(epx, epy) : undefined),
    ...(mode >= 3 && { altitude: tpv.altMSL ?? tpv.alt, altitudeAccuracy: tpv.epv }),
  };
  const known = Object.entries(measured).filter(([, value]) => value !== undefined);
  return {
    kind: "position",
    device,
    time,
    fix: { latitude: lat, longitude: lon, ...Object.fromEntries(known) },
  };
}

/** Undefined for a line that is not JSON. */
export function parseReport(line: string): Report | undefined {
  let json: unknown;
  try {
    json = JSON.parse(line);
  } catch {
    return undefined;
  }
  schema ??= buildSchema();
  const message = schema.safeParse(json).data;
  if (message?.class === "TPV") return positionOf(message);
  if (message?.class === "DEVICES")
    return { kind: "devices", paths: message.devices.flatMap(({ path }) => path ?? []) };
  if (message?.class === "DEVICE" && message.activated === 0)
    return { kind: "device-closed", device: message.path };
  return message?.class === "ERROR" ? { kind: "error", message: message.message } : { kind: "other" };
}

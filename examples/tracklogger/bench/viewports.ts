import { once } from "node:events";
import { Agent, get } from "node:http";
import { buffer } from "node:stream/consumers";
import Database from "libsql";
import type { View } from "../src/api.js";
import { serve } from "./command.js";

const [WIDTH, HEIGHT] = [1280, 800];
const ZOOMS = [2, 4, 6, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 20];
const CENTRE_POINTS = [1, 30_500, 99_000];
const ROUNDS = 25;

const agent = new Agent({ keepAlive: true });
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;

/** Until the reply is parsed. */
async function timeView(url: string) {
  const started = performance.now();
  const [response] = await once(get(url, { agent }), "response");
  const view: View = JSON.parse(String(await buffer(response)));
  const ms = performance.now() - started;
  if (!view.tracks?.length) throw new Error(`${url} shows no track.`);
  return { ms, view };
}

/** The peer: every point's position and time, by the driver's fastest way. */
export function timeAllRows(file: string): number {
  const database = new Database(file);
  const started = performance.now();
  for (const _row of database
    .prepare("SELECT trackId, latitude, longitude, time FROM points")
    .raw()
    .iterate());
  const ms = performance.now() - started;
  database.close();
  return ms;
}

/** Asks a service on each database for the same views in turn, all centred on points that both hold. */
export async function compareViews(small: string, large: string) {
  const database = new Database(small);
  const views = CENTRE_POINTS.flatMap((id) => {
    const [x, y] = database.prepare("SELECT longitude, latitude FROM points WHERE id = ?").raw().get(id) as [
      number,
      number,
    ];
    return ZOOMS.map((zoom) => {
      const halfWidth = (180 * WIDTH) / (256 * 2 ** zoom);
      const halfHeight = (halfWidth * Math.cos((y * Math.PI) / 180) * HEIGHT) / WIDTH;
      const bbox = [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
      return { zoom, path: `api/view?bbox=${bbox}&width=${WIDTH}` };
    });
  });
  database.close();

  const services = [await serve(small), await serve(large)];
  try {
    const results = views.map(({ zoom }) => ({ zoom, times: [[], []] as number[][], view: {} as View }));
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, { path }] of views.entries()) {
        for (const [size, { url }] of services.entries()) {
          const { ms, view } = await timeView(url + path);
          results[index]!.times[size]!.push(ms);
          results[index]!.view = view;
        }
      }
    }
    return results.map(({ times, ...result }) => ({
      ...result,
      smallMs: median(times[0]!),
      largeMs: median(times[1]!),
    }));
  } finally {
    await Promise.all(services.map((service) => service.stop()));
  }
}

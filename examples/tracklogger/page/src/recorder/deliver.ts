import { request } from "../service/request.js";
import type { SentPosition } from "../service/types.js";
import { warn } from "../ui/notices.js";
import { count } from "../ui/units.js";
import type { Outbox } from "./outbox.js";

/** Half of what the service takes at once, for the sake of a slow link. */
const BATCH = 500;

async function finishTrack(device: string) {
  const { tracks } = await request("GET /api/tracks");
  const open = tracks.find((track) => track.device === device && track.recording);
  if (open) await request("PATCH /api/tracks/:id", { id: open.id, body: { recording: false } });
}

/** Sends the oldest run of one device's positions, or its finish. Returns false once nothing is left. */
async function deliverNext(outbox: Outbox): Promise<boolean> {
  const queued = await outbox.list(BATCH);
  const [first] = queued;
  if (!first) return false;
  const { device } = first.entry;
  const positions: SentPosition[] = [];
  for (const { entry } of queued) {
    if (entry.type !== "position" || entry.device !== device) break;
    positions.push(entry.fix);
  }
  if (positions.length) {
    const { rejected } = await request("POST /api/positions", { body: { device, positions } });
    if (rejected[0])
      warn(`The service refused ${count(rejected.length, "position")}: ${rejected[0].message}`);
  } else {
    await finishTrack(device);
  }
  await outbox.remove(queued.slice(0, Math.max(1, positions.length)).map(({ key }) => key));
  return true;
}

/** Empties the outbox. An entry leaves it only once acknowledged, and the service ignores one that comes twice. */
export async function deliver(outbox: Outbox): Promise<void> {
  async function drain() {
    while (await deliverNext(outbox));
  }
  // Two tabs that both delivered a finish would end the next track as well. Plain HTTP has no locks, and no GPS.
  await (navigator.locks ? navigator.locks.request("tracklogger.outbox", drain) : drain());
}

import { signal } from "@preact/signals";
import { onEvent } from "../service/connection.js";
import { request } from "../service/request.js";
import type { Settings, Status } from "../service/types.js";
import { warn } from "../ui/notices.js";

export const status = signal<Status | undefined>(undefined);
export const settings = signal<Settings | undefined>(undefined);

let confirmed: Settings | undefined;
let unanswered = 0;
let queue = Promise.resolve();

function confirm(next: Settings | undefined) {
  confirmed = next;
  if (!unanswered) settings.value = next && { ...next };
}

/** Shows the change at once, and takes it back if the service does not store it. Changes are sent in order. */
export function changeSettings(changes: Partial<Settings>): Promise<void> {
  if (settings.value) settings.value = { ...settings.value, ...changes };
  unanswered++;
  queue = queue.then(async () => {
    const reply = await request("PATCH /api/settings", { body: changes }).catch(warn);
    unanswered--;
    confirm(reply ?? confirmed);
  });
  return queue;
}

export function startServiceState(): void {
  onEvent("settings", confirm);
  onEvent("status", (next) => {
    if (next.storageProblem && next.storageProblem !== status.value?.storageProblem)
      warn(next.storageProblem);
    status.value = next;
  });
}

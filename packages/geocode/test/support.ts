import { expect } from "vitest";

export const coded = (code, message = /./) =>
  expect.objectContaining({ name: "GeocodeError", code, message: expect.stringMatching(message) });

/** A clock that jumps to its next timer whenever everything else has settled. */
export function jumpingClock() {
  const timers = new Set();
  let now = Date.UTC(2024, 0, 1);
  function fireNext() {
    const [timer] = [...timers].sort((a, b) => a.due - b.due);
    if (!timers.delete(timer)) return;
    now = Math.max(now, timer.due);
    timer.callback();
  }
  return {
    timers,
    now: () => now,
    advance(ms) {
      now += ms;
    },
    setTimeout(callback, delayMs) {
      const timer = { callback, due: now + delayMs };
      timers.add(timer);
      setImmediate(() => timers.has(timer) && fireNext());
      return timer;
    },
    clearTimeout: (timer) => timers.delete(timer),
  };
}

/** Options for a geocoder whose fetch gives `replies` in turn and then the last again. A function is called for its reply. */
export function mockServer(...replies) {
  const clock = jumpingClock();
  const start = clock.now();
  const requests = [];
  async function fetch(address, { headers }) {
    const url = new URL(address);
    requests.push({
      host: url.host,
      path: url.pathname,
      query: Object.fromEntries(url.searchParams),
      headers,
      atMs: clock.now() - start,
    });
    const reply = replies[Math.min(requests.length, replies.length) - 1];
    return typeof reply === "function" ? reply() : Response.json(reply);
  }
  return { requests, clock, options: { appName: "Test/1", url: "https://geocoder.test", fetch, clock } };
}

export const status =
  (code, body = "", headers = {}) =>
  () =>
    new Response(body, { status: code, headers });

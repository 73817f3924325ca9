import { createWmsClient } from "../src/index.js";
import { document } from "./documents.js";

export const REQUEST = { layers: ["a"], crs: "EPSG:4326", bbox: [5, 45, 15, 55], width: 4, height: 2 };

/** PNG's signature, then the size that `decodeImage` should give. */
export function image(width = 4, height = 2) {
  return new Response(
    Buffer.concat([Buffer.from("\x89PNG", "latin1"), Buffer.from(JSON.stringify([width, height]))]),
  );
}

function decodeImage(bytes) {
  const [width, height] = JSON.parse(Buffer.from(bytes.subarray(4)).toString());
  return { data: new Uint8Array(width * height).fill(9), width, height };
}

/** Time jumps over each pause. A timeout of the default length fires only when the test says so. */
function createClock() {
  const timeouts = new Set();
  let now = Date.UTC(2025, 0, 1);
  return {
    pauses: [],
    timeouts,
    now: () => now,
    setTimeout(callback, delayMs) {
      if (delayMs === 30_000) return timeouts.add(callback) && callback;
      this.pauses.push(delayMs);
      return setImmediate(() => {
        now += delayMs;
        callback();
      });
    },
    clearTimeout: (handle) => timeouts.delete(handle),
  };
}

/** A client whose `fetch` gives `capabilities`, then whatever `answer` returns, and by default an image. */
export function connect({
  url = "https://example.org/wms",
  capabilities = document(),
  answer = () => {},
  ...options
} = {}) {
  const calls = [];
  const clock = createClock();
  async function fetch(href, init) {
    const { origin, pathname, searchParams } = new URL(href);
    const call = { href, origin, pathname, query: Object.fromEntries(searchParams), ...init };
    calls.push(call);
    if (call.query.REQUEST === "GetCapabilities" && capabilities) return new Response(capabilities);
    return (await answer(call)) ?? image(Number(call.query.WIDTH), Number(call.query.HEIGHT));
  }
  return { client: createWmsClient(url, { fetch, clock, decodeImage, ...options }), calls, clock };
}

/** An `answer` that gives these in turn. */
export function inTurn(...answers) {
  return () => (answers[0] instanceof Error ? Promise.reject(answers.shift()) : answers.shift());
}

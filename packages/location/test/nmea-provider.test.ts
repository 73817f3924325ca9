import { PassThrough } from "node:stream";
import { encodeFix } from "@ediza/nmea";
import { expect, it } from "vitest";
import { createNmeaProvider } from "../src/index.js";
import { failure, HUT, rig, START, settle } from "./rig.js";

const epoch = (second) => encodeFix({ ...HUT, time: START + second * 1000, altitude: second });

async function receiver(open = () => new PassThrough(), options = {}) {
  const links = [];
  const provider = createNmeaProvider(() => {
    links.push(undefined);
    links[links.length - 1] = open();
    return links.at(-1);
  }, options);
  const { manager, clock, listen } = rig([provider]);
  const seen = listen({ provider: "nmea" });
  async function after(ms, data) {
    if (data) links.at(-1).write(data);
    await settle();
    clock.advance(ms);
    await settle();
  }
  await settle();
  return { ...seen, links, clock, after, error: () => manager.listProviders()[0].error };
}

it("gives an epoch's fix after a moment of quiet, and says when there is none", async () => {
  const { fixes, after, error } = await receiver();
  await after(199, epoch(0));
  expect(fixes).toEqual([]);
  await after(1);
  expect(fixes).toMatchObject([{ ...HUT, altitude: 0, time: START }]);
  await after(200, "$GPRMC,144602.00,V,,,,,,,011120,,,N*7B\r\n");
  expect(error()).toEqual(failure("source-failed", "has no fix"));
});

it("dates a live GGA from just before midnight by the clock", async () => {
  const { fixes, after } = await receiver(undefined, { timeoutMs: Infinity });
  await after(12 * 3_600_000 + 500);
  await after(200, "$GPGGA,235959,4630.000,N,00800.000,E,1,08,0.9,59.9,M,23.7,M,,\r\n");
  expect(fixes[0].time).toBe(Date.parse("2024-01-01T23:59:59Z"));
});

it("keeps the last epoch of a link that closes, and reconnects", async () => {
  const { fixes, links, after, error } = await receiver();
  links[0].end(`${epoch(0)}$GPGGA,1200`);
  await after(500);
  expect(error()).toEqual(failure("source-failed", "closed"));
  await after(200, epoch(1));
  expect([fixes.map(({ altitude }) => altitude), error()]).toEqual([[0, 1], undefined]);
});

it("backs off up to a limit, and stops trying when nobody listens", async () => {
  const { links, after, error, subscription, clock } = await receiver(
    () => {
      throw new Error("busy");
    },
    { retryDelayMs: 100, maxRetryDelayMs: 400 },
  );
  const counts = [];
  for (let step = 0; step < 11; step++) counts.push(await after(100).then(() => links.length));
  expect(counts).toEqual([2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 5]);
  expect(error()).toEqual(failure("source-failed", "nmea: busy"));
  subscription.close();
  expect(clock.timers.size).toBe(0);
});

it("drops a link that has gone dead", async () => {
  const { links, after, error, subscription, clock } = await receiver();
  await after(30_500);
  expect([error(), links.map(({ destroyed }) => destroyed)]).toEqual([
    failure("timeout", "sent nothing"),
    [true, false],
  ]);
  subscription.close();
  expect([links[1].destroyed, clock.timers.size]).toEqual([true, 0]);
});

it("suspects the baud rate when only noise comes", async () => {
  const { after, error } = await receiver();
  await after(0, Buffer.alloc(5000, 0xf8));
  expect(error()).toEqual(failure("source-failed", "baud rate"));
});

it("reads a web stream and lets go of it", async () => {
  let cancelled = false;
  const stream = new ReadableStream({
    start: (controller) => controller.enqueue(new TextEncoder().encode(epoch(0))),
    cancel() {
      cancelled = true;
    },
  });
  const { fixes, after, subscription } = await receiver(() => stream);
  await after(200);
  subscription.close();
  await settle();
  expect([fixes.length, cancelled, stream.locked]).toEqual([1, true, false]);
});

it("closes a link that opens after the last listener has left", async () => {
  const stream = new PassThrough();
  let opened;
  const { subscription } = await receiver(
    () =>
      new Promise((resolve) => {
        opened = resolve;
      }),
  );
  subscription.close();
  opened(stream);
  await settle();
  expect(stream.destroyed).toBe(true);
});

it("says so when open gives no stream", async () => {
  const { error } = await receiver(() => undefined);
  expect(error()).toEqual(failure("invalid-argument", "What open returns must be a stream"));
});

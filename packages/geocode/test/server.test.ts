import { createServer } from "node:http";
import { expect, test } from "vitest";
import { createNominatim, createPhoton } from "../src/index.js";
import { coded, mockServer, status } from "./support.js";

const times = (requests) => requests.map(({ atMs }) => atMs);
const never = () => new Promise(() => {});

test.each([undefined, " ", "a\r\nX-Other: 1"])("the app name %j is refused", (appName) => {
  for (const create of [createNominatim, createPhoton])
    expect(() => create({ ...mockServer([]).options, appName })).toThrow(
      coded("invalid-argument", /appName/),
    );
});

test("over real HTTP the application names itself, and a 403 that is not JSON states its status", async () => {
  const agents = [];
  const server = createServer((request, response) => {
    agents.push(request.headers["user-agent"]);
    response
      .writeHead(403, { "content-type": "text/html", connection: "close" })
      .end("<html><h1>Access blocked</h1></html>");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    const geocoder = createNominatim({
      appName: "Wanderbüch/1",
      url: `http://127.0.0.1:${server.address().port}/`,
    });
    await expect(geocoder.search("x")).rejects.toEqual(
      coded("http-error", /HTTP 403: "Access blocked".*appName/),
    );
    expect(agents).toEqual(["Wanderb%C3%BCch/1"]);
  } finally {
    server.close();
  }
});

test("requests go a second apart and in order, across geocoders", async () => {
  const { requests, options, clock } = mockServer([]);
  const [one, other] = [createNominatim(options), createNominatim(options)];
  await Promise.all([one.search("a"), other.search("b"), one.search("c")]);
  expect(requests.map(({ query, atMs }) => [query.q, atMs])).toEqual([
    ["a", 0],
    ["b", 1000],
    ["c", 2000],
  ]);
  expect(clock.timers.size).toBe(0);
});

test("equal look-ups cost one request until the reply is old, and share no objects", async () => {
  const { requests, options, clock } = mockServer([{ lat: "1", lon: "2", display_name: "A" }]);
  const geocoder = createNominatim(options);
  const [[first]] = await Promise.all([geocoder.search("a b"), geocoder.search(" a  b ")]);
  first.address.city = "changed";
  expect(await geocoder.search("a b")).toEqual([{ latitude: 1, longitude: 2, label: "A", address: {} }]);
  expect(requests).toHaveLength(1);
  await geocoder.search("a b", { locale: "fr" });
  clock.advance(86_400_000);
  await geocoder.search("a b");
  expect(requests).toHaveLength(3);
});

test.each([
  [0, 4],
  [1, 3],
  [2, 2],
])("a cache of %i entries takes %i requests", async (maxEntries, count) => {
  const { requests, options } = mockServer([]);
  const geocoder = createNominatim({ ...options, cache: { maxEntries } });
  for (const query of "aaba") await geocoder.search(query);
  expect(requests).toHaveLength(count);
});

test("passing faults are retried with a growing pause", async () => {
  const { requests, options } = mockServer(
    status(503),
    () => Promise.reject(new TypeError("fetch failed")),
    [],
  );
  expect(await createNominatim(options).search("a")).toEqual([]);
  expect(times(requests)).toEqual([0, 1000, 3000]);
});

test.each(["7", "Mon, 01 Jan 2024 00:00:07 GMT"])("Retry-After: %s is honoured", async (value) => {
  const { requests, options } = mockServer(status(429, "", { "retry-after": value }), []);
  await createNominatim(options).search("a");
  expect(times(requests)).toEqual([0, 7000]);
});

test("a long Retry-After fails at once, and keeps later look-ups off the server until it is over", async () => {
  const { requests, options, clock } = mockServer(status(429, "", { "retry-after": "3600" }), []);
  const geocoder = createNominatim(options);
  for (const query of "ab")
    await expect(geocoder.search(query)).rejects.toMatchObject({
      code: "rate-limited",
      retryAfterMs: 3_600_000,
    });
  clock.advance(3_600_000);
  await geocoder.search("c");
  expect(times(requests)).toEqual([0, 3_600_000]);
});

test.each([
  ["a lasting 500", status(500, "down"), "http-error", /HTTP 500: "down"/, 3],
  ["a 404", status(404), "http-error", /HTTP 404.*base/, 1],
  ["silence", never, "timeout", /10000 ms/, 3],
  ["a body that stalls", () => new Response(new ReadableStream()), "timeout", /10000 ms/, 3],
  ["a sign-in page", status(200, "<p>Hotel Wi-Fi</p>"), "invalid-reply", /not JSON: "Hotel Wi-Fi"/, 1],
  ["another API", { features: [] }, "invalid-reply", /Check the url/, 1],
  ["an empty latitude", [{ lat: "", lon: "2", display_name: "A" }], "invalid-reply", /lat/, 1],
  ["a huge reply", status(200, " ".repeat(5_000_000)), "limit-exceeded", /maxBytes/, 1],
])("%s is reported", async (_, reply, code, message, count) => {
  const { requests, options } = mockServer(reply);
  await expect(createNominatim(options).search("a")).rejects.toEqual(coded(code, message));
  expect(requests).toHaveLength(count);
});

test("a look-up aborted in the queue rejects with the reason, and takes no turn", async () => {
  const { requests, options } = mockServer([]);
  const geocoder = createNominatim(options);
  const controller = new AbortController();
  const all = Promise.allSettled([
    geocoder.search("a"),
    geocoder.search("b", { signal: controller.signal }),
    geocoder.search("c"),
  ]);
  controller.abort("typed on");
  expect((await all)[1].reason).toBe("typed on");
  expect(requests.map(({ query, atMs }) => [query.q, atMs])).toEqual([
    ["a", 0],
    ["c", 1000],
  ]);
});

test("close rejects what is under way and leaves no timer", async () => {
  const { options, clock } = mockServer(() => {
    geocoder.close();
    return never();
  });
  const geocoder = createNominatim(options);
  const results = await Promise.allSettled([geocoder.search("a"), geocoder.search("b")]);
  expect(results.map(({ reason }) => reason.code)).toEqual(["closed", "closed"]);
  await expect(geocoder.search("c")).rejects.toEqual(coded("closed"));
  expect(clock.timers.size).toBe(0);
});

test("the queue is bounded", async () => {
  const geocoder = createNominatim({ ...mockServer([]).options, limits: { maxQueued: 1 } });
  const results = await Promise.allSettled([..."abc"].map((query) => geocoder.search(query)));
  expect(results.map(({ reason }) => reason?.code)).toEqual([undefined, undefined, "busy"]);
});

const here = { latitude: 1, longitude: 2 };

test.each([
  [(geocoder) => geocoder.search("a", { limit: 0 }), /limit/],
  [(geocoder) => geocoder.search("a", { bbox: [0, 5, 1, 4] }), /bbox/],
  [(geocoder) => geocoder.search("a", { bbox: "1234" }), /bbox/],
  [(geocoder) => geocoder.search("a", { locale: "de&x=1" }), /locale/],
  [(geocoder) => geocoder.search("a", { language: "de" }), /cannot hold "language", only locale/],
  [(geocoder) => geocoder.search("a", { signal: new AbortController() }), /signal/],
  [(geocoder) => geocoder.search("a", null), /options must be an object/],
  [(geocoder) => geocoder.search(), /query must be text/],
  [(geocoder) => geocoder.reverse({ lat: 1, lon: 2 }), /latitude/],
  [(geocoder) => geocoder.reverse(here, { maxDistance: "5" }), /maxDistance/],
])("a wrong look-up is refused by name, and asks nothing (%#)", async (lookUp, message) => {
  const { requests, options } = mockServer([]);
  await expect(lookUp(createNominatim(options))).rejects.toEqual(coded("invalid-argument", message));
  expect(requests).toEqual([]);
});

test.each([
  [{ url: "geocoder.test" }, /url/],
  [{ url: 5 }, /url/],
  [{ url: "https://me:secret@geocoder.test" }, /not "…@geocoder.test"/],
  [{ baseUrl: "https://geocoder.test" }, /cannot hold "baseUrl"/],
  [{ cache: false }, /cache must be an object/],
  [{ limits: { bytes: 5 } }, /limits cannot hold "bytes"/],
  [{ timeoutMs: 0 }, /timeoutMs/],
  [{ clock: Date }, /clock/],
  [{ fetch: "node" }, /fetch/],
])("the options %j are refused by name", (fault, message) => {
  for (const create of [createNominatim, createPhoton])
    expect(() => create({ ...mockServer([]).options, ...fault })).toThrow(coded("invalid-argument", message));
});

test("a blank query and a query over the limit ask nothing", async () => {
  const { requests, options } = mockServer([]);
  const geocoder = createNominatim(options);
  await expect(geocoder.search("a".repeat(1001))).rejects.toEqual(coded("limit-exceeded", /1000/));
  expect([await geocoder.search(" \n"), requests]).toEqual([[], []]);
});

import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { createWmsClient } from "../src/index.js";
import { document, REPORT } from "./documents.js";
import { connect, inTurn, REQUEST } from "./fake-server.js";

const busy = (status, retryAfter, body = "") =>
  new Response(body, { status, headers: retryAfter ? { "retry-after": retryAfter } : {} });
const never = () => new Promise(() => {});

async function serve(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

describe("retries", () => {
  test.each([
    ["seconds", () => [busy(429, "7")], [7000]],
    ["a date", () => [busy(503, "Wed, 01 Jan 2025 00:00:12 GMT")], [12_000]],
    ["no header", () => [new TypeError("reset"), busy(502)], [500, 1000]],
  ])("with %s", async (_, answers, pauses) => {
    const { client, clock } = connect({ answer: inTurn(...answers()) });
    expect((await client.getImage(REQUEST)).contentType).toBe("image/png");
    expect([clock.pauses, clock.timeouts.size]).toEqual([pauses, 0]);
  });

  test.each([
    ["run out", () => busy(503, undefined, REPORT), "service-exception", 3],
    ["skip a client error", () => busy(404), "http-error", 1],
    ["skip a pause that is too long", () => busy(429, "3600"), "http-error", 1],
  ])("%s", async (_, answer, code, attempts) => {
    const { client, calls } = connect({ answer });
    await expect(client.getImage(REQUEST)).rejects.toMatchObject({ code });
    expect(calls).toHaveLength(1 + attempts);
  });

  test("Retry-After holds back other requests too", async () => {
    const { client, clock } = connect({ answer: inTurn(busy(429, "5")), retries: 0 });
    await expect(client.getImage(REQUEST)).rejects.toMatchObject({ status: 429 });
    await client.getImage(REQUEST);
    expect(clock.pauses).toEqual([5000]);
  });
});

describe("waiting", () => {
  test.each([
    ["no answer", never],
    ["a stalled body", () => new Response(new ReadableStream({ pull: never }))],
  ])("%s times out, and the message keeps the key to itself", async (_, answer) => {
    const { client, calls, clock } = connect({ url: "https://example.org/wms?key=secret", answer });
    const result = client.getImage(REQUEST);
    await expect.poll(() => calls.length).toBe(2);
    for (const fire of clock.timeouts) fire();
    await expect(result).rejects.toMatchObject({
      code: "timeout",
      message: "https://example.org/wms did not answer within timeoutMs (30000).",
    });
    expect(calls[1].signal.aborted).toBe(true);
  });

  test("an abort during a pause rejects with its reason", async () => {
    const controller = new AbortController();
    const clock = {
      now: () => 0,
      clearTimeout() {},
      setTimeout: (_, delayMs) => delayMs === 9000 && controller.abort("stop"),
    };
    const { client, calls } = connect({ answer: () => busy(429, "9"), clock });
    await expect(client.getImage(REQUEST, { signal: controller.signal })).rejects.toBe("stop");
    await expect(client.getCapabilities({ signal: controller.signal })).rejects.toBe("stop");
    expect(calls).toHaveLength(2);
  });

  test("shared capabilities are aborted only by the last caller", async () => {
    const { client, calls } = connect({ capabilities: null, answer: never });
    const callers = [new AbortController(), new AbortController()];
    const results = callers.map(({ signal }) => client.getCapabilities({ signal }).catch((reason) => reason));
    callers[0].abort("first");
    expect([await results[0], calls[0].signal.aborted]).toEqual(["first", false]);
    callers[1].abort("second");
    expect(await results[1]).toBe("second");
    await expect.poll(() => calls[0].signal.aborted).toBe(true);
  });
});

test("an endless reply is cut off at the cap", async () => {
  let closed = false;
  const url = await serve((_, response) => {
    const pump = () => response.write(Buffer.alloc(65_536, 32), (error) => error || pump());
    response.on("close", () => {
      closed = true;
    });
    pump();
  });
  await expect(
    createWmsClient(url, { limits: { maxBytes: 500_000 } }).getCapabilities(),
  ).rejects.toMatchObject({ code: "limit-exceeded" });
  await expect.poll(() => closed, { timeout: 60_000 }).toBe(true);
});

describe("authentication", () => {
  test.each([
    [{ auth: { username: "jö", password: "p:€" } }, `Basic ${Buffer.from("jö:p:€").toString("base64")}`],
    [{ url: "https://jo:p%40ss@example.org/wms" }, `Basic ${btoa("jo:p@ss")}`],
    [{ auth: { token: "abc" } }, "Bearer abc"],
  ])("%j", async (options, header) => {
    const { client, calls } = connect(options);
    await client.getImage(REQUEST);
    expect(calls.map(({ headers }) => headers)).toEqual([
      { Authorization: header },
      { Authorization: header },
    ]);
    expect(calls[0].href).not.toContain("@");
  });

  test.each(["https://other.example.org/wms", "https://example.org:8443/wms"])(
    "is not sent to the advertised %s",
    async (url) => {
      const { client, calls } = connect({
        auth: { token: "abc" },
        capabilities: document(undefined, { url }),
        answer: () => busy(401),
        operationUrls: "advertised",
      });
      await expect(client.getImage(REQUEST)).rejects.toThrow("Credentials go only to https://example.org.");
      expect(calls[1].headers).toEqual({});
    },
  );

  test("follows a redirect within the origin, but not out of it", async () => {
    const seen = [];
    const other = await serve((request, response) => {
      seen.push(["other", request.headers["x-key"]]);
      response.end(document());
    });
    const home = await serve((request, response) => {
      seen.push(["home", request.headers["x-key"]]);
      response.writeHead(302, { location: request.url.startsWith("/moved") ? other : "/moved" }).end();
    });
    await createWmsClient(home, { auth: { headers: { "X-Key": "abc" } } }).getCapabilities();
    expect(seen).toEqual([
      ["home", "abc"],
      ["home", "abc"],
      ["other", undefined],
    ]);
  });

  test("where a browser hides the redirect, only Authorization may follow it", async () => {
    const answer = ({ redirect }) => (redirect === "manual" ? { type: "opaqueredirect" } : undefined);
    expect((await connect({ answer, auth: { token: "abc" } }).client.getImage(REQUEST)).contentType).toBe(
      "image/png",
    );
    await expect(
      connect({ answer, auth: { headers: { "X-Key": "abc" } } }).client.getImage(REQUEST),
    ).rejects.toThrow(/Use the final URL/);
  });

  test("a redirect loop ends", async () => {
    const answer = () => new Response(null, { status: 307, headers: { location: "/again" } });
    await expect(connect({ answer, auth: { token: "abc" } }).client.getImage(REQUEST)).rejects.toThrow(
      /more than 10 times/,
    );
  });

  test("a token with a line break is refused without being shown", () => {
    expect(() => connect({ auth: { token: "abc\r\nX: y" } })).toThrow(
      /^auth is "Authorization", but must be a valid HTTP header/,
    );
  });
});

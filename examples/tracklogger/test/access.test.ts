import { existsSync } from "node:fs";
import { hostname } from "node:os";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { mockServer } from "./support/client.js";
import { scratch } from "./support/files.js";
import { start } from "./support/service.js";

const TOKEN = "s3cret+/token=";
const POSITION = "id=a&lat=1&lon=2";
const PRIVATE = [
  ...[
    "status",
    "events",
    "settings",
    "positions",
    "tracks",
    "tracks/1",
    "view",
    "export",
    "places",
    "alerts",
  ].map((path) => `GET /api/${path}`),
  ...["search", "reverse", "towns", "wms"].map((path) => `GET /api/${path}`),
  ...[
    "POST /api/positions",
    "POST /api/import",
    "POST /api/places",
    "PATCH /api/settings",
    "PATCH /api/tracks/1",
  ],
  ...[
    "PATCH /api/places/1",
    "DELETE /api/tracks/1",
    "DELETE /api/places/1",
    "GET /%61pi/tracks",
    "GET /api/tracks/",
  ],
  ...["GET /osmand?", "POST /osmand?", "GET /?", "POST /?"].map((route) => route + POSITION),
];

async function statuses(service, headers) {
  const found = new Set();
  for (const route of PRIVATE) found.add((await service.send(...route.split(" "), { headers })).status);
  return [...found];
}

describe("on loopback", () => {
  it("refuses every route to another site, however it asks", async () => {
    const service = await start();
    const { port } = new URL(service.url);
    for (const headers of [
      { origin: "https://other.example" },
      { origin: "null" },
      { origin: "http://127.0.0.1:1" },
      { referer: "http://other.example/page" },
      { "sec-fetch-site": "cross-site", "sec-fetch-mode": "navigate" },
      { "sec-fetch-site": "same-site" },
      { accept: "image/webp,*/*" },
      {
        host: `other.example:${port}`,
        origin: `http://other.example:${port}`,
        "sec-fetch-site": "same-origin",
      },
      { host: "localhost.other.example" },
      { host: "127.0.0.1.other.example" },
      { host: "other.example@localhost" },
      { host: `0.0.0.0:${port}` },
    ]) {
      expect(await statuses(service, headers), JSON.stringify(headers)).toEqual([403]);
    }
    expect(await service.tracks()).toEqual([]);
  });

  it("serves its own page, the address bar and programs without a token", async () => {
    const service = await start();
    for (const headers of [
      {},
      { "sec-fetch-site": "none" },
      {
        host: "LOCALHOST:80",
        origin: "http://localhost",
        referer: "http://localhost/",
        "sec-fetch-site": "same-origin",
      },
      { host: "[::1]:5055", origin: "http://[::1]:5055" },
    ]) {
      const reply = await service.send("GET", `/osmand?${POSITION}`, { headers });
      expect(reply.status, JSON.stringify(headers)).toBe(200);
      expect(reply.headers).toMatchObject({
        "cross-origin-resource-policy": "same-origin",
        "cache-control": "no-store",
      });
    }
  });

  it("lets a link lead to the page, but no frame, and serves nothing beside it", async () => {
    const service = await start({ token: TOKEN });
    const page = await service.send("GET", "/", { headers: { "sec-fetch-site": "cross-site" } });
    expect(page.body).toContain("<title>");
    expect(page.headers["content-security-policy"]).toContain("frame-ancestors 'none'");
    for (const path of ["/../cli.js", "/%2e%2e/cli.js", "/..%2fcli.js", "/%00", "/%zz"]) {
      const { status, body } = await service.send("GET", path);
      expect([status >= 400 && status < 500, typeof body.error.message], path).toEqual([true, "string"]);
    }
  });
});

describe("with a token", () => {
  it("wants it on every route", async () => {
    const service = await start({ token: TOKEN });
    expect(await statuses(service, {})).toEqual([401]);
    expect(await statuses(service, { authorization: `Bearer ${TOKEN}x` })).toEqual([401]);
    expect(
      await statuses(service, { authorization: `Bearer ${TOKEN}`, origin: "https://other.example" }),
    ).toEqual([403]);
  });

  it("takes it as a header, a password or a parameter, and never stores it", async () => {
    const service = await start({ token: TOKEN });
    await service.get(`/osmand?${POSITION}&token=${TOKEN}`);
    for (const authorization of [`bearer ${TOKEN}`, `Basic ${btoa(`anyone:${TOKEN}`)}`]) {
      const { body } = await service.send("GET", "/api/export?format=gpx", { headers: { authorization } });
      expect(body).toContain("<trkpt");
      expect(body).not.toContain("s3cret");
    }
  });

  it("goes by addresses, the machine's name and the names that it is given", async () => {
    const service = await start({ token: TOKEN, allowedHosts: ["Van.example"] });
    const status = async (host) =>
      (await service.send("GET", `/api/status?token=${TOKEN}`, { headers: { host } })).status;
    const hosts = [
      "192.0.2.7:5055",
      "[2001:db8::1]",
      `${hostname()}.local`,
      "van.example.:443",
      "other.example",
    ];
    expect(await Promise.all(hosts.map(status))).toEqual([200, 200, 200, 200, 403]);
  });
});

it.each([
  { host: "0.0.0.0" },
  { host: "::" },
  { host: "" },
  { allowedHosts: ["van.example"] },
  { token: "" },
  { token: "short" },
])("does not start with %j", async (options) => {
  const database = scratch();
  await expect(start({ database, ...options })).rejects.toThrow("token");
  expect(existsSync(database)).toBe(false);
});

describe("the WMS relay", () => {
  const relay = (service, url) => service.send("GET", `/api/wms?${new URLSearchParams({ url })}`);

  it("passes on a server's reply, in a form that cannot run", async () => {
    const service = await start();
    const server = await mockServer(({ url }, response) => {
      if (url.startsWith("/old")) response.writeHead(301, { location: url.replace("old", "wms") }).end();
      else
        response.writeHead(500, { "content-type": "text/javascript", "set-cookie": "a=b" }).end("alert(1)");
    });
    const { status, body, headers } = await relay(service, `${server.url}/old?Request=GetMap`);
    expect([status, body, headers["set-cookie"]]).toEqual([500, "alert(1)", undefined]);
    expect(headers).toMatchObject({
      "x-relayed": "true",
      "content-type": "application/octet-stream",
      "content-security-policy": expect.stringContaining("sandbox"),
    });
    await relay(service, `${server.url.replace("//", "//me:p%40ss@")}/wms?REQUEST=GetCapabilities`);
    expect(server.requests.at(-1).headers.authorization).toBe(`Basic ${btoa("me:p@ss")}`);
  });

  it("relays nothing but WMS reads, and cannot be turned on the service", async () => {
    const service = await start();
    const server = await mockServer((_request, response) =>
      response.writeHead(302, { location: "/admin" }).end(),
    );
    for (const url of [
      `${server.url}/admin`,
      `${server.url}/?request=GetMap&request=Transaction`,
      `${server.url}/?request=GetMap`,
    ]) {
      expect((await relay(service, url)).status, url).toBe(400);
    }
    expect(server.requests.map(({ url }) => url)).toEqual(["/?request=GetMap"]);
    expect((await relay(service, `${service.url}osmand?${POSITION}&request=GetMap`)).status).toBe(403);
  });

  it("either refuses a query or passes on a WMS read", async () => {
    const service = await start();
    const server = await mockServer((_request, response) => response.end());
    const name = fc.constantFrom("request", "REQUEST", "%72equest", "layers");
    const value = fc.constantFrom(
      "GetMap",
      "getcapabilities",
      "Transaction",
      "GetMap%00",
      "GetMap#",
      "%",
      "",
    );
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(name, value), { maxLength: 3 }), async (pairs) => {
        const query = pairs.map((pair) => pair.join("=")).join("&");
        expect([200, 400]).toContain((await relay(service, `${server.url}/?${query}`)).status);
      }),
      { seed: 10, numRuns: 150 },
    );
    expect(server.requests.length).toBeGreaterThan(10);
    for (const { url } of server.requests) {
      const asked = [...new URL(url, server.url).searchParams].filter(([key]) => /^request$/i.test(key));
      expect(asked.map(([, request]) => `${request} `).join("")).toMatch(/^((GetMap|getcapabilities) )+$/);
    }
  });

  it("says why a server gives nothing", async () => {
    const service = await start();
    const server = await mockServer(({ url }, response) => {
      if (url.startsWith("/loop")) response.writeHead(302, { location: url }).end();
      else response.end(Buffer.alloc(64 * 2 ** 20 + 1));
    });
    const reason = async (path) => (await relay(service, `${server.url}/${path}?request=GetMap`)).body.error;
    const failure = (code, words) => ({ code, message: expect.stringContaining(words) });
    expect(await reason("loop")).toEqual(failure("invalid-reply", "redirects"));
    expect(await reason("huge")).toEqual(failure("limit-exceeded", "64 MiB"));
    server.close();
    expect(await reason("gone")).toEqual(failure("network-error", `Cannot reach 127.0.0.1:${server.port}`));
  });

  it("holds no more than 128 MiB of unfinished replies", async () => {
    const service = await start();
    const part = Buffer.alloc(45 * 2 ** 20);
    const server = await mockServer((_request, response) => response.write(part));
    const replies = [1, 2, 3].map(() => relay(service, `${server.url}/?request=GetMap`));
    expect((await Promise.race(replies)).body.error.code).toBe("busy");
    server.close();
    await Promise.all(replies);
    const other = await mockServer((_request, response) => response.end(part));
    expect((await relay(service, `${other.url}/?request=GetMap`)).bytes.length).toBe(part.length);
  });
});

import ndarray from "ndarray";
import { describe, expect, test } from "vitest";
import { createWmsClient } from "../src/index.js";
import { document, link, REPORT } from "./documents.js";
import { connect, image, inTurn, REQUEST } from "./fake-server.js";

const withLayer = (body, options) => document(`<Layer queryable="1"><Name>a</Name>${body}</Layer>`, options);
const sent = (calls, name) => calls.slice(1).map(({ query }) => query[name]);

describe("versions", () => {
  test.each(["1.1.1", "1.1.0"])("an answer in %s governs later requests", async (version) => {
    const { client, calls } = connect({ capabilities: document(undefined, { version }) });
    await client.getImage(REQUEST);
    expect(calls.map(({ query }) => query)).toMatchObject([
      { VERSION: "1.3.0" },
      { VERSION: version, SRS: "EPSG:4326", BBOX: "5,45,15,55" },
    ]);
  });

  test("a server that fails on 1.3.0 is asked for 1.1.1", async () => {
    const answer = ({ query }) =>
      new Response(query.VERSION === "1.3.0" ? REPORT : document(undefined, { version: "1.1.1" }));
    expect((await connect({ capabilities: null, answer }).client.getCapabilities()).version).toBe("1.1.1");
  });

  test("1.0.0 is refused", async () => {
    const { client } = connect({ capabilities: document("", { version: "1.0.0" }) });
    await expect(client.getCapabilities()).rejects.toMatchObject({ code: "unsupported-version" });
  });

  test("capabilities are fetched once, until refreshed, and a failure is not kept", async () => {
    const answer = inTurn(
      new Response("", { status: 404 }),
      new Response(document()),
      new Response(document("")),
    );
    const { client, calls } = connect({ capabilities: null, answer });
    await expect(client.getCapabilities()).rejects.toMatchObject({ code: "http-error", status: 404 });
    await Promise.all([client.getCapabilities(), client.getCapabilities()]);
    expect([(await client.getCapabilities()).layers.length, calls.length]).toEqual([1, 2]);
    expect((await client.getCapabilities({ refresh: true })).layers).toEqual([]);
  });
});

describe("operation URLs", () => {
  const capabilities = document(undefined, { url: "http://backend:8080/wms?" });
  const url = "https://example.org/wms?key=secret&request=GetMap&layers=old";

  test("the advertised one is the default, and the caller can keep its own", async () => {
    for (const [operationUrls, start] of [
      [undefined, "http://backend:8080/wms?SERVICE"],
      ["connected", "https://example.org/wms?key=secret&SERVICE"],
    ]) {
      const { client, calls } = connect({ url, capabilities, operationUrls });
      await client.getImage(REQUEST);
      expect(calls[1].href.startsWith(start)).toBe(true);
    }
  });

  test("an unreachable one is given up for good, unless the caller insists", async () => {
    const answer = ({ origin }) =>
      origin.includes("backend") ? Promise.reject(new TypeError("down")) : undefined;
    const { client, calls } = connect({ capabilities, answer, retries: 0 });
    await client.getImage(REQUEST);
    await client.getImage(REQUEST);
    expect(calls.slice(1).map(({ origin }) => origin)).toEqual([
      "http://backend:8080",
      "https://example.org",
      "https://example.org",
    ]);
    const strict = connect({ capabilities, answer, operationUrls: "advertised" }).client;
    await expect(strict.getImage(REQUEST)).rejects.toThrow("Cannot reach http://backend:8080/wms: down.");
  });

  test("on the same host it stays HTTPS and keeps the client's parameters", async () => {
    const { client, calls } = connect({
      url,
      capabilities: document(undefined, { url: "http://example.org:80/ows?map=b&" }),
    });
    await client.getImage(REQUEST);
    expect(calls[1].href).toMatch(/^https:\/\/example.org\/ows\?key=secret&map=b&SERVICE/);
  });

  test.each(["example.org/wms", "file:///etc/hosts", ""])("%j is no URL for a client", (text) => {
    expect(() => createWmsClient(text)).toThrow(
      expect.objectContaining({ code: "invalid-argument", field: "url" }),
    );
  });
});

describe("replies", () => {
  const OWS = `<ows:ExceptionReport><ows:Exception exceptionCode="MissingParameterValue" locator="time"><ows:ExceptionText>No time</ows:ExceptionText></ows:Exception></ows:ExceptionReport>`;
  const BOTH = [{ code: "LayerNotDefined", message: "No such layer" }, { message: "Twice" }];

  test.each([
    [200, "text/xml", REPORT, BOTH],
    [200, "image/png", REPORT, BOTH],
    [400, "application/vnd.ogc.se_xml", REPORT, BOTH],
    [500, "text/xml", OWS, [{ code: "MissingParameterValue", locator: "time", message: "No time" }]],
  ])("a report with HTTP %d as %s is never decoded", async (status, type, body, exceptions) => {
    const decoded = [];
    const answer = () => new Response(body, { status, headers: { "content-type": type } });
    const { client } = connect({ answer, decodeImage: (bytes) => decoded.push(bytes) });
    await expect(client.getMap(REQUEST)).rejects.toMatchObject({
      code: "service-exception",
      status,
      exceptions,
    });
    expect(decoded).toEqual([]);
  });

  test.each([
    [() => new Response("<html><h1>Sign in</h1>", { headers: { "content-type": "image/png" } }), /Sign in/],
    [() => new Response(null, { status: 204 }), /empty reply/],
    [() => image(2, 2), /2 × 2 pixels in place of 4 × 2/],
    [() => new Response(Buffer.from("\x89PNG broken", "latin1")), /cannot be decoded/],
  ])("anything else in place of an image is named (%#)", async (answer, message) => {
    await expect(connect({ answer }).client.getMap(REQUEST)).rejects.toMatchObject({
      code: "invalid-reply",
      message: expect.stringMatching(message),
    });
  });

  test("a vector format passes", async () => {
    const answer = () => new Response("<svg/>", { headers: { "content-type": "image/svg+xml" } });
    expect(
      (await connect({ answer }).client.getImage({ ...REQUEST, format: "image/svg+xml" })).contentType,
    ).toBe("image/svg+xml");
  });
});

describe("getMap", () => {
  test("a pixel ratio of 2 counts towards the size limit", async () => {
    const { client, calls } = connect({
      capabilities: withLayer("<CRS>EPSG:900913</CRS>", { service: "<MaxWidth>300</MaxWidth>" }),
    });
    const tile = await client.getTile({ z: 1, x: 0, y: 0 }, { layers: ["a"], pixelRatio: 2 });
    expect([sent(calls, "WIDTH"), sent(calls, "CRS")[0], tile.warped]).toEqual([
      ["256", "256"],
      "EPSG:900913",
      false,
    ]);
    expect([tile.image.shape, tile.image.get(511, 511, 0), tile.image.get(511, 511, 3)]).toEqual([
      [512, 512, 4],
      9,
      255,
    ]);
  });

  test("a layer that runs from 0 to 360 is asked in those terms", async () => {
    const { client, calls } = connect({
      capabilities: withLayer(
        `<CRS>CRS:84</CRS><LatLonBoundingBox minx="0" miny="-90" maxx="360" maxy="90"/>`,
      ),
    });
    await client.getMap({ ...REQUEST, bbox: [-10, 0, 10, 10] });
    expect(sent(calls, "BBOX")).toEqual(["350,0,360,10", "0,0,10,10"]);
  });

  test("an override follows the CRS that is fetched", async () => {
    const { client, calls } = connect({ axisOrders: { "epsg:4326": "east-first" } });
    await client.getTile({ z: 4, x: 8, y: 5 }, { layers: ["a"] });
    expect(
      sent(calls, "BBOX")[0]
        .split(",")
        .map((edge) => Math.abs(Math.round(Number(edge)))),
    ).toEqual([0, 41, 23, 56]);
  });

  test("the decoder may return a strided ndarray", async () => {
    const flipped = ndarray(
      Uint8Array.from({ length: 24 }, (_, index) => index),
      [2, 4, 3],
    ).step(-1, 1, 1);
    const { data } = await connect({ decodeImage: () => flipped }).client.getMap(REQUEST);
    expect([...data.subarray(0, 8)]).toEqual([12, 13, 14, 255, 15, 16, 17, 255]);
  });

  test("one failed part aborts the others", async () => {
    const answer = ({ query }) =>
      query.BBOX.startsWith("45,5,") ? new Response(REPORT) : new Promise(() => {});
    const { client, calls } = connect({ answer, limits: { maxWidth: 2 } });
    await expect(client.getMap(REQUEST)).rejects.toMatchObject({ code: "service-exception" });
    await expect.poll(() => calls[2].signal.aborted).toBe(true);
  });

  test.each([
    [{ width: 9000, height: 9000 }, {}, "limit-exceeded"],
    [{ crs: "EPSG:2263" }, {}, "unknown-projection"],
    [{ crs: "EPSG:2263" }, { projections: { "EPSG:2263": "nonsense" } }, "unknown-projection"],
    [{}, { decodeImage: undefined }, "invalid-argument"],
  ])("%j with %j fails before any map is fetched", async (changes, options, code) => {
    const { client, calls } = connect(options);
    await expect(client.getMap({ ...REQUEST, ...changes })).rejects.toMatchObject({ code });
    expect(calls).toHaveLength(1);
  });
});

test("feature info prefers a format it can read, and refuses a web page in its place", async () => {
  const { client, calls } = connect({ answer: () => new Response("<html>Sign in</html>") });
  await expect(client.getFeatureInfo({ ...REQUEST, pixel: [0, 0] })).rejects.toThrow(/web page: Sign in/);
  expect(sent(calls, "INFO_FORMAT")).toEqual(["text/plain"]);
  expect((await client.getFeatureInfo({ ...REQUEST, pixel: [0, 0], infoFormat: "text/html" })).format).toBe(
    "html",
  );
});

test("a legend's link is used as it is, if it is HTTP", async () => {
  const style = (name, url) => `<Style><Name>${name}</Name><LegendURL>${link(url)}</LegendURL></Style>`;
  const { client, calls } = connect({
    capabilities: withLayer(style("day", "/legends/a.png?width=9") + style("odd", "file:///a.png")),
  });
  await client.getLegend({ layer: "a" });
  expect(calls[1].href).toBe("https://example.org/legends/a.png?width=9");
  await expect(client.getLegend({ layer: "a", style: "odd" })).rejects.toThrow(/not an HTTP URL/);
  await expect(client.getLegend({ layer: "a", style: "none" })).rejects.toMatchObject({
    code: "unsupported-operation",
  });
});

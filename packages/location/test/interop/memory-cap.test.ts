import { expect, it } from "vitest";
import { underMemoryCap } from "../../../../test/support/memory-cap.js";

it("reads text at each limit and refuses text beyond it, in a heap of 64 MB", () => {
  const { value } = underMemoryCap(
    `const location = require("@ediza/location");
    const codeOf = (call, text) => {
      try {
        call(text);
        return "ok";
      } catch ({ code }) {
        return code;
      }
    };
    return [
      [location.parseCoordinate, "1.", 200],
      [location.parsePosition, "1, 1.", 200],
      [location.parseGeoUri, "geo:1,1.", 8192],
      [location.createManualProvider().command, "geo fix 1 1.", 2000],
      [(query) => location.formatGeoUri({ query }), "", 8192 - "geo:0,0?q=".length],
    ].map(([call, start, limit]) => [limit, limit + 1, 2e7].map((length) => codeOf(call, start.padEnd(length, "0"))));`,
    { heapMb: 64 },
  );
  expect(value).toEqual(Array(5).fill(["ok", "limit-exceeded", "limit-exceeded"]));
});

it("passes over gpsd's largest lines and drops an endless one, in a heap of 128 MB", () => {
  const { value } = underMemoryCap(
    `const { createLocationManager } = require("@ediza/location");
    const { createGpsdProvider } = require("@ediza/location/node");
    const server = require("node:net").createServer((socket) => {
      socket.on("error", () => {}).resume();
      socket.write("[".repeat(490000) + "]".repeat(490000) + "\\n");
      socket.write('{"class":"DEVICES","devices":[' + "0,".repeat(490000) + '{"path":"a"}]}\\n');
      socket.write('{"class":"TPV","mode":2,"lat":1,"lon":2}\\n');
      const flood = () => socket.write("x".repeat(65536), (error) => error || flood());
      flood();
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const manager = createLocationManager({ providers: [createGpsdProvider({ port: server.address().port })] });
    manager.subscribe();
    const { code } = await new Promise((resolve) => manager.on("status", ({ error }) => error && resolve(error)));
    const { latitude } = manager.getLastKnown().fix;
    manager.close();
    server.close();
    return [latitude, code];`,
    { heapMb: 128 },
  );
  expect(value).toEqual([1, "limit-exceeded"]);
});

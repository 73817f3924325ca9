import { describe, expect, test } from "vitest";
import { dimensionOptions, snapValue } from "../../page/src/wms/dimensions.js";
import { readPastedAddress } from "../../page/src/wms/pasted-address.js";

describe("a pasted address", () => {
  test.each([
    ["https://example.org/wms?SERVICE=WMS&REQUEST=GetCapabilities", "https://example.org/wms", []],
    ["  example.org/wms?map=a.map&\n", "https://example.org/wms?map=a.map", []],
    ["//example.org:8443/wms", "https://example.org:8443/wms", []],
    ["localhost:8080/wms", "http://localhost:8080/wms", []],
    ["<192.168.1.4/wms>", "http://192.168.1.4/wms", []],
    [
      '"https://example.org/wms?lang=fr&amp;request=GetMap&amp;layers=a,b"',
      "https://example.org/wms?lang=fr",
      ["a", "b"],
    ],
    ["https://example.org/wms?request=GetLegendGraphic&layer=a", "https://example.org/wms", ["a"]],
    ["https://example.org/wms?LAYERS=a&BBOX=1,2&WIDTH=wide&key=7", "https://example.org/wms?key=7", ["a"]],
  ])("%j is read", (pasted, url, layers) => {
    expect(readPastedAddress(pasted)).toEqual({ url, layers });
  });

  test.each(["", "two words", "ftp://example.org/wms", "javascript:alert(1)", "https://"])(
    "%j is refused",
    (pasted) => {
      expect(() => readPastedAddress(pasted)).toThrow("is not a web address");
    },
  );
});

describe("dimensions", () => {
  const dimensions = [
    { name: "TIME", extent: "2020-01/2020-06/P1M" },
    { name: "elevation", extent: "0/1000/250", default: "500" },
    { name: "Band", extent: "red, green" },
  ];

  test("those without a default are always sent, and defaults are left to the server", () => {
    expect(dimensionOptions({ dimensions }, {})).toEqual({ time: "2020-06", dimensions: { band: "red" } });
    expect(dimensionOptions({ dimensions }, { time: "2020-02", elevation: "0", band: "green" })).toEqual({
      time: "2020-02",
      elevation: "0",
      dimensions: { band: "green" },
    });
  });

  test("a typed value goes to the closest that the server has, or is left for the server to judge", () => {
    expect(snapValue(dimensions[0], "2020-03-25")).toBe("2020-04");
    expect(snapValue(dimensions[1], "600")).toBe("500");
    expect(snapValue(dimensions[0], "current")).toBe("current");
  });
});

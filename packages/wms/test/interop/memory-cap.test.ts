import { expect, test } from "vitest";
import { underMemoryCap } from "../../../../test/support/memory-cap.js";

const LAYER = "<WMS_Capabilities><Capability><Layer>";

test.each([
  ["parseCapabilities", LAYER, "<Layer>", "", /256/],
  ["parseCapabilities", LAYER, "<Layer/>", "", /200000 layers/],
  ["parseCapabilities", LAYER, "<CRS>a</CRS>", "", /4000000 elements/],
  ["parseCapabilities", `${LAYER}<SRS>`, "a ", "</SRS>", /100000 CRSs/],
  ["parseCapabilities", LAYER, `<SRS>${"a ".repeat(1000)}</SRS>`, "", /4000000 elements/],
  ["parseCapabilities", "<WMS_Capabilities>", "<a/>", "", /describe no layer/],
  ["parseExceptions", "<ServiceExceptionReport>", "<a/>", "", /1000000/],
  ["parseFeatureInfo", "<msGMLOutput>", "<a/>", "", /1000000/],
  ["parseFeatureInfo", '{"error":', "[", "", /256 levels/],
  ["parseFeatureInfo", '{"features":[', "{},", "{}]}", /1000000 values/],
  ["parseFeatureInfo", "GetFeatureInfo results:", "\n", "", /1000000 lines/],
  ["parseTimeExtent", "", "2024,", "", /1000000 values/],
  ["parseTimeExtent", "", "2024-01 ", "", /1000000 values/],
  ["parseWmsUrl", "https://example.org/wms?", "a&", "", /1048576 characters/],
])("%s refuses 60 MB of case %# in a heap of 384 MB", (parser, start, unit, end, message) => {
  const [a, b, c] = [start, unit, end].map((text) => JSON.stringify(text));
  const body = `require("@ediza/wms").${parser}(${a} + ${b}.repeat(60e6 / ${unit.length}) + ${c});`;
  expect(underMemoryCap(body, { heapMb: 384 })).toMatchObject({
    code: "limit-exceeded",
    message: expect.stringMatching(message),
  });
});

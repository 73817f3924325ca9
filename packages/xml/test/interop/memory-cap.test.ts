import { expect, test } from "vitest";
import { underMemoryCap } from "../../../../test/support/memory-cap.js";

const entities = (count) =>
  `Array.from({ length: ${count} }, (_, n) => \`<!ENTITY e\${n + 1} "\${\`&e\${n};\`.repeat(2)}">\`).join("")`;

test.each([
  ['"<a>".repeat(2e7)', "maxDepth"],
  ['"<a>" + "<b/>".repeat(1e7)', "maxElements"],
  [`"<a>" + '<b c="" d="" e="" f="" g="" h=""/>'.repeat(2e6)`, "maxElements"],
  [`"<a " + 'b="" '.repeat(1e7)`, "maxAttributes"],
  ['"<a><!--" + "x".repeat(6e7)', "maxMarkupLength"],
  [`"<!DOCTYPE a [" + ${entities(15)} + "]><a>" + "&e15;".repeat(1e6)`, "maxEntityLength"],
  [`"<!DOCTYPE a [" + ${entities(2e5)} + "]><a/>"`, "maxEntityLength"],
  ["Buffer.alloc(2e8)", "maxBytes"],
])("%s passes %s before it fills a heap of 384 MB", (input, limit) => {
  const body = `try { require("@ediza/xml").parseXml(${input}); } catch (error) { return error.limit; }`;
  expect(underMemoryCap(body, { heapMb: 384 })).toEqual({ value: limit });
});

test("100 MB stream through a heap of 32 MB", () => {
  const body = `
    let length = 0;
    const parser = require("@ediza/xml").createXmlParser({ text: (text) => (length += text.length) });
    const chunk = Buffer.from(('<b c="d">' + "x".repeat(987) + "</b>").repeat(100));
    parser.write("<a>");
    for (let turn = 0; turn < 1000; turn++) parser.write(chunk);
    parser.write("</a>");
    parser.end();
    return length;`;
  expect(underMemoryCap(body, { heapMb: 32 })).toEqual({ value: 98_700_000 });
});

import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { createXmlParser } from "../src/index.js";

/** Runs of text are joined, since either reader may cut them anywhere. */
function recorder() {
  const log = [];
  return {
    log,
    open: (name, attributes, line) => log.push(["open", name, { ...attributes }, line]),
    close: (line) => log.push(["close", line]),
    text(text) {
      if (typeof log.at(-1) === "string") log[log.length - 1] += text;
      else if (text !== "") log.push(text);
    },
  };
}

function ours(xml, chunkLength) {
  const { log, open, close, text } = recorder();
  const parser = createXmlParser({
    open: (_, attributes, name) => open(name, attributes, parser.line),
    close: () => close(parser.line),
    text,
  });
  for (let at = 0; at < xml.length; at += chunkLength) parser.write(xml.slice(at, at + chunkLength));
  parser.end();
  return log;
}

function saxesAlone(xml) {
  const { log, open, close, text } = recorder();
  const saxes = new SaxesParser();
  saxes.on("opentag", ({ name, attributes }) => open(name, attributes, saxes.line));
  saxes.on("closetag", () => close(saxes.line));
  saxes.on("text", text);
  saxes.on("cdata", text);
  saxes.write(xml).close();
  return log;
}

const joined = (unit, maxLength) => fc.array(unit, { maxLength }).map((parts) => parts.join(""));
// "Aa" and "BB" have the same hash.
const name = fc.constantFrom("a", "ab", "g:a", "Aa", "BB", "x-1.y", "é", "aé", "_");
const space = fc.constantFrom("", "", " ", "\r\n", "\t");
const value = joined(fc.constantFrom("1", "x", " ", ">", "/", "\n", "\t", "&amp;", "&#10;", "🏔"), 2);
const attributes = fc
  .uniqueArray(fc.tuple(name, fc.constantFrom("=", "=", "=", " = "), fc.constantFrom('"', "'"), value), {
    maxLength: 2,
    selector: ([key]) => key,
  })
  .map((all) => all.map(([key, equals, quote, text]) => ` ${key}${equals}${quote}${text}${quote}`).join(""));
const leaf = fc.constantFrom(
  "t",
  "\n ",
  "\r\n",
  "\r",
  ">",
  "&lt;",
  "<!-- <a> -->",
  "<?p a>b?>",
  "<![CDATA[<a>]\n]]>",
  "<![CDATA[&amp;]]>",
);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(name, attributes, space, joined(fc.oneof({ maxDepth: 4 }, leaf, tie("element")), 4), space)
    .map(([tag, list, before, content, after]) =>
      content === "" ? `<${tag}${list}${before}/>` : `<${tag}${list}${before}>${content}</${tag}${after}>`,
    ),
}));
const document = joined(element, 3).map((content) => `<root>${content}</root>`);

test("events and line numbers are those of saxes alone, wherever chunks end", () => {
  fc.assert(
    fc.property(document, fc.constantFrom(3, 7, 31, 1e6), (xml, chunkLength) => {
      expect(ours(xml, chunkLength)).toEqual(saxesAlone(xml));
    }),
    { seed: 4, numRuns: 1500, endOnFailure: true },
  );
});

test("a damaged document has the same outcome whole as in chunks too short for a plain tag", () => {
  function outcome(xml, chunkLength) {
    try {
      return ours(xml, chunkLength);
    } catch ({ code, line }) {
      return { code, line };
    }
  }
  fc.assert(
    fc.property(document, fc.nat(), fc.constantFrom("", ..."<>/\"'=& \n"), (xml, seed, stray) => {
      const at = 6 + (seed % (xml.length - 6));
      const damaged = xml.slice(0, at) + stray + xml.slice(at + 1);
      expect(outcome(damaged, 1e6)).toEqual(outcome(damaged, 2));
    }),
    { seed: 5, numRuns: 1500, endOnFailure: true },
  );
});

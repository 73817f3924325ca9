import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test, vi } from "vitest";
import { createXmlParser, XmlError } from "../src/index.js";
import { PlainMarkupReader } from "../src/plain-markup.js";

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

/** The events, and then the error if there is one. `lengths` are those of the chunks, over and over. */
function ours(xml, lengths) {
  const { log, open, close, text } = recorder();
  const parser = createXmlParser({
    open: (_, attributes, name) => open(name, attributes, parser.line),
    close: () => close(parser.line),
    text,
  });
  try {
    for (let at = 0, turn = 0; at < xml.length; turn++) {
      const end = at + lengths[turn % lengths.length];
      parser.write(xml.slice(at, end));
      at = end;
    }
    parser.end();
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    // saxes keeps back the text before a fault.
    if (typeof log.at(-1) === "string") log.pop();
    log.push([error.code, error.line, error.code === "not-xml" ? "" : error.message]);
  }
  return log;
}

function withoutPlainReader(xml) {
  const read = vi.spyOn(PlainMarkupReader.prototype, "read").mockImplementation((from) => from);
  try {
    return ours(xml, [xml.length]);
  } finally {
    read.mockRestore();
  }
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

const lengths = fc.array(fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constant(1e6)), {
  minLength: 1,
  maxLength: 4,
});

test("a sound document gives the events and lines of bare saxes, wherever chunks end", () => {
  fc.assert(
    fc.property(document, lengths, (xml, cuts) => {
      expect(ours(xml, cuts)).toEqual(saxesAlone(xml));
    }),
    { seed: 4, numRuns: 1000, endOnFailure: true },
  );
});

const scrap = fc.constantFrom(
  ..."<>/\"'=&;: \t\r\n\0\x85\u2028\ud83c\uffff1-a",
  ...[
    "",
    "<a",
    "<a>",
    "</a>",
    "</root>",
    ' a="1"',
    "a='&'",
    ' __proto__="p"',
    "<a:",
    "/>",
    "&amp;",
    "&x;",
    "&#x",
  ],
  ...["<![CDATA[", "]]>", "<!--", "-->", "<?", "?>", "<?xml ", "<!DOCTYPE a>"],
);
const damaged = fc
  .tuple(document, fc.array(fc.tuple(fc.nat(), fc.nat(2), scrap), { minLength: 1, maxLength: 3 }))
  .map(([sound, changes]) =>
    changes.reduce((xml, [seed, removed, added]) => {
      const at = seed % xml.length;
      return xml.slice(0, at) + added + xml.slice(at + removed);
    }, sound),
  );
const soup = fc
  .array(scrap, { maxLength: 20, size: "max" })
  .map((parts) => `<root><a>${parts.join("")}</a></root>`);

test.each([
  ["a damaged document", damaged],
  ["any run of scraps", soup],
])(
  "%s gives the events, lines and error that it gives without the plain reader, wherever chunks end",
  (_, input) => {
    fc.assert(
      fc.property(input, lengths, (xml, cuts) => {
        expect(ours(xml, cuts)).toEqual(withoutPlainReader(xml));
      }),
      { seed: 5, numRuns: 2000 },
    );
  },
);

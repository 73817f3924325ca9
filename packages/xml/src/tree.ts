import { checkObject } from "./arguments.js";
import { overLimit } from "./error.js";
import type { XmlAttributes } from "./handler.js";
import { withDefaults } from "./limits.js";
import { createXmlParser, type XmlOptions } from "./parser.js";
import type { TextInput } from "./text/decode.js";

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  readonly attributes: XmlAttributes;
  readonly children: readonly XmlElement[];
  /** The element's own text and CDATA, joined and trimmed. */
  readonly text: string;
}

interface OpenElement extends XmlElement {
  children: XmlElement[];
  text: string;
}

/** Parses a whole document and returns its root element. */
export function parseXml(input: TextInput, options: XmlOptions = {}): XmlElement {
  checkObject("options", options);
  const { maxElements } = withDefaults(options.limits);
  const ancestors: OpenElement[] = [];
  // Most elements are leaves without attributes, and sharing these halves the tree's memory.
  const noAttributes: XmlAttributes = Object.freeze(Object.create(null));
  const noChildren: XmlElement[] = [];
  let current: OpenElement = { name: "", attributes: noAttributes, children: noChildren, text: "" };
  let elementCount = 0;
  let attributeCount = 0;

  const parser = createXmlParser(
    {
      open(name, attributes) {
        const ownAttributes = countKeys(attributes);
        attributeCount += ownAttributes;
        if (++elementCount > maxElements || attributeCount > 2 * maxElements) {
          const reason = `The document has more than ${maxElements} elements or ${2 * maxElements} attributes.`;
          throw overLimit("maxElements", reason, parser.line);
        }
        const element = {
          name,
          attributes: ownAttributes === 0 ? noAttributes : attributes,
          children: noChildren,
          text: "",
        };
        if (current.children === noChildren) current.children = [element];
        else current.children.push(element);
        ancestors.push(current);
        current = element;
      },
      text(text) {
        current.text += current.text === "" ? text.trimStart() : text;
      },
      close() {
        current.text = current.text.trimEnd();
        current = ancestors.pop()!;
      },
    },
    options,
  );
  Object.freeze(noChildren);
  parser.write(input);
  parser.end();
  return current.children[0]!;
}

function countKeys(attributes: XmlAttributes): number {
  let count = 0;
  for (const _ in attributes) count++;
  return count;
}

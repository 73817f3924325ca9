import { parseWmsUrl } from "@ediza/wms";

interface PastedAddress {
  /** The server, without the parameters of any one request. */
  url: string;
  /** The layers that a pasted GetMap address names. */
  layers: string[];
}

/** Reads what people paste: any request to a WMS, perhaps without its scheme, in quotes, or copied from XML. */
export function readPastedAddress(pasted: string): PastedAddress {
  const text = pasted
    .trim()
    .replace(/^["'<“]+|["'>”]+$/g, "")
    .replaceAll("&amp;", "&");
  const local = /^(?:localhost|\d+\.\d+\.\d+\.\d+|\[[\da-f:]+\])(?:[:/?]|$)/i.test(text);
  const address = /^[a-z][\w+.-]*:\/\//i.test(text)
    ? text
    : `${local ? "http" : "https"}://${text.replace(/^\/\//, "")}`;
  if (!/^https?:\/\/[^\s/?#]+(?:[/?#]|$)/i.test(address) || !URL.canParse(address)) {
    throw new Error(`“${pasted.trim()}” is not a web address. One looks like https://example.org/wms.`);
  }
  // Only the server and the layers matter here, so a wrong box or size is no reason to refuse the address.
  const { base, request } = parseWmsUrl(address, { recover: true });
  return { url: base, layers: request.layers ?? (request.layer ? [request.layer] : []) };
}

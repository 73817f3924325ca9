import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { parseCapabilities } from "@ediza/wms";
import { sharedPath } from "../../../test/support/shared-data.js";
import { race } from "./race.js";

interface PeerLayer {
  name?: string;
  title: string;
  children?: PeerLayer[];
}

/**
 * The steps that ogc-client's worker takes from bytes to its model. Its public class adds a fetch, a cache
 * and a message to that worker, which would only count against it.
 */
async function loadPeer(): Promise<(bytes: ArrayBuffer) => PeerLayer[]> {
  const load = (path: string) => import(new URL(path, import.meta.resolve("@camptocamp/ogc-client")).href);
  const { decodeString } = await load("shared/encoding.js");
  const { parseXmlString } = await load("shared/xml-utils.js");
  const wms = await load("wms/capabilities.js");
  return (bytes) => {
    const document = parseXmlString(decodeString(bytes, "text/xml"));
    wms.readInfoFromCapabilities(document);
    wms.readOperationUrlsFromCapabilities(document);
    return wms.readLayersFromCapabilities(document);
  };
}

export async function benchCapabilities(): Promise<void> {
  const peer = await loadPeer();
  const { buffer } = new Uint8Array(
    readFileSync(sharedPath("wms", "capabilities", "geoserver-massgis-111.xml")),
  );
  const names = (layers: PeerLayer[]): string[] =>
    layers.flatMap(({ name, children }) => [...(name ? [name] : []), ...names(children ?? [])]);
  assert.deepEqual(names(parseCapabilities(buffer).tree), names(peer(buffer)));
  await race(
    "1.8 MB of capabilities, beside ogc-client",
    () => parseCapabilities(buffer),
    () => peer(buffer),
    { rounds: 21, target: 3 },
  );
}

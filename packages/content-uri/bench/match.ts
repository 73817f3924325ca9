import { createRouter, UriMatcher } from "@ediza/content-uri";
import FindMyWay from "find-my-way";
import * as z from "zod";
import { compare, flatten } from "./compare.js";

const REPEATS = 200;
const AUTHORITY = "com.example.outdoors";

const id = z.coerce.number().int();

const PATHS = [
  ...["tracks", "routes", "places", "photos", "devices", "layers", "shoots", "lenses"].flatMap((name) => [
    name,
    `${name}/recent`,
    `${name}/:id`,
    `${name}/:id/tags`,
    `${name}/:id/tags/:tag`,
  ]),
  "settings",
  "settings/:key",
  "search/:text",
  "appwidgets/:id/forecasts",
  "appwidgets/:id/forecast_at/:time",
  "tiles/:zoom/:x/:y",
];

export function benchMatching(): void {
  const router = createRouter(AUTHORITY, Object.fromEntries(PATHS.map((path) => [path, path])));
  const matcher = new UriMatcher<string>();
  const peer = FindMyWay();
  for (const path of PATHS) {
    matcher.add(AUTHORITY, path.replace(":id", "#").replace(/:\w+/g, "*"), path);
    peer.on("GET", `/${path}`, () => {}, { path });
  }
  // The peer is given the path alone, while ours must also read the scheme and authority.
  const paths = Array.from({ length: 20 }, (_, n) =>
    PATHS.map((path) =>
      flatten(`/${path.replace(/:(\w+)/g, (_, name) => (name === "tag" ? `tag${n}` : `${n * 137}`))}`),
    ),
  ).flat();
  const uris = paths.map((path) => flatten(`content://${AUTHORITY}${path}`));

  const digest = (inputs: string[], weigh: (input: string) => number) => () => {
    let sum = 0;
    for (let repeat = 0; repeat < REPEATS; repeat++) for (const input of inputs) sum += weigh(input);
    return sum;
  };
  const shared = { peerName: "find-my-way", target: 1, operations: REPEATS * uris.length };
  compare({
    ...shared,
    name: `Router, ${PATHS.length} routes with parameters`,
    ours: digest(uris, (uri) => {
      const { name, params } = router.match(uri)!;
      return name.length + ((params as { id?: string }).id?.length ?? 0);
    }),
    peer: digest(paths, (path) => {
      const { store, params } = peer.find("GET", path)!;
      return store.path.length + (params.id?.length ?? 0);
    }),
  });
  const typed = createRouter(
    AUTHORITY,
    Object.fromEntries(PATHS.map((path) => [path, { path, params: path.includes(":id") ? { id } : {} }])),
  );
  compare({
    ...shared,
    target: undefined,
    name: "Router, ids checked by zod on both sides",
    ours: digest(uris, (uri) => (typed.match(uri)!.params as { id?: number }).id ?? 0),
    peer: digest(paths, (path) => {
      const { params } = peer.find("GET", path)!;
      return params.id === undefined ? 0 : id.parse(params.id);
    }),
  });
  compare({
    ...shared,
    name: `UriMatcher, ${PATHS.length} routes`,
    ours: digest(uris, (uri) => matcher.match(uri)!.length),
    peer: digest(paths, (path) => peer.find("GET", path)!.store.path.length),
  });
}

import { ContentUriError, show } from "../error.js";
import { Misfit, type ParameterCodec, SCHEMA_RANK } from "./parameters.js";
import type { Token } from "./route-path.js";

export interface Route {
  name: string;
  tokens: Token[];
  /** `codec` is null for `*rest`. */
  parameters: { name: string; position: number; codec: ParameterCodec | null }[];
}

export interface FoundRoute {
  name: string;
  params: Record<string, unknown>;
}

export interface RouteNode {
  literals: Map<string, RouteNode>;
  /** Most specific first. */
  parameters: { rank: number; node: RouteNode }[];
  ending: Route[];
  endingInRest: Route[];
}

export function createNode(): RouteNode {
  return { literals: new Map(), parameters: [], ending: [], endingInRest: [] };
}

function childFor(node: RouteNode, route: Route, position: number): RouteNode {
  const { kind, text } = route.tokens[position]!;
  if (kind === "literal") {
    if (!node.literals.has(text)) node.literals.set(text, createNode());
    return node.literals.get(text)!;
  }
  const { rank } = route.parameters.find((parameter) => parameter.position === position)!.codec!;
  let child = node.parameters.find((candidate) => candidate.rank === rank);
  if (!child) {
    child = { rank, node: createNode() };
    node.parameters.push(child);
    node.parameters.sort((a, b) => a.rank - b.rank);
  }
  return child.node;
}

export function addRoute(root: RouteNode, route: Route): void {
  const hasRest = route.tokens[route.tokens.length - 1]?.kind === "rest";
  let node = root;
  for (let position = 0; position < route.tokens.length - Number(hasRest); position++) {
    node = childFor(node, route, position);
  }
  const rivals = hasRest ? node.endingInRest : node.ending;
  if (rivals[0] && !route.parameters.some(({ codec }) => codec?.rank === SCHEMA_RANK)) {
    throw new ContentUriError(
      "invalid-route",
      `Routes ${show(rivals[0].name)} and ${show(route.name)} match the same URIs. Remove or narrow one.`,
    );
  }
  rivals.push(route);
  // Schemas cannot be ranked, so names break the tie and the order of declaration never matters.
  rivals.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The first of `routes` whose parameters accept the segments. Reasons for refusal go to `misfits`. */
function accept(routes: Route[], segments: readonly string[], misfits?: string[]): FoundRoute | null {
  nextRoute: for (const route of routes) {
    const params: Record<string, unknown> = {};
    for (const { name, position, codec } of route.parameters) {
      const value = codec ? codec.read(segments[position]!) : segments.slice(position);
      if (value instanceof Misfit) {
        misfits?.push(`${name} of route ${show(route.name)} is ${show(segments[position])}: ${value.reason}`);
        continue nextRoute;
      }
      params[name] = value;
    }
    return { name: route.name, params };
  }
  return null;
}

/** Depth-first with backtracking. Each node is visited at most once. */
export function findRoute(
  node: RouteNode,
  segments: readonly string[],
  position: number,
  misfits?: string[],
): FoundRoute | null {
  if (position === segments.length) return accept(node.ending, segments, misfits);
  const literal = node.literals.get(segments[position]!);
  let found = literal ? findRoute(literal, segments, position + 1, misfits) : null;
  for (let index = 0; found === null && index < node.parameters.length; index++) {
    found = findRoute(node.parameters[index]!.node, segments, position + 1, misfits);
  }
  return found ?? accept(node.endingInRest, segments, misfits);
}

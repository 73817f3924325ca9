import type { Uri } from "../uri/parse.js";

export type ChangeKind = "insert" | "update" | "delete";

export interface Change {
  /** The notified URIs that reach this observer, each once. */
  uris: Uri[];
  /** What happened, as far as the notifier said. A transaction can hold several kinds. */
  kinds: ChangeKind[];
  syncToNetwork: boolean;
  /** True when this observer was named as the source of every notification. */
  selfChange: boolean;
}

export type Observer = (change: Change) => void;

export interface ObserveOptions {
  /** Also hear of URIs below this one. Default: true. */
  descendants?: boolean;
  /** Also hear notifications that name this observer as their source. Default: false. */
  selfNotifications?: boolean;
}

export interface NotifyOptions {
  kind?: ChangeKind;
  /** Leaves out observers with `descendants` at or below the URI, because a more exact notification reaches them. */
  skipDescendants?: boolean;
  syncToNetwork?: boolean;
  /** The observer that caused the change, which is then not told of it. */
  observer?: Observer;
}

export interface Notification extends NotifyOptions {
  uri: Uri;
}

export interface Registration extends Required<ObserveOptions> {
  observer: Observer;
  /** Whether the observer's owner may still learn of this URI. */
  mayHear(uri: Uri): boolean;
}

interface ObserverNode {
  children: Map<string, ObserverNode>;
  registrations: Set<Registration>;
}

const createNode = (): ObserverNode => ({ children: new Map(), registrations: new Set() });
const keysOf = (uri: Uri) => [uri.authority ?? "", ...uri.pathSegments];

function reachedBy(root: ObserverNode, { uri, skipDescendants }: Notification): Registration[] {
  const reached: Registration[] = [];
  let node: ObserverNode | undefined = root;
  for (const key of keysOf(uri)) {
    for (const registration of node.registrations) if (registration.descendants) reached.push(registration);
    node = node.children.get(key);
    if (!node) return reached;
  }
  const subtree = [node];
  for (const { registrations, children } of subtree) {
    for (const registration of registrations) {
      if (!(skipDescendants && registration.descendants)) reached.push(registration);
    }
    for (const child of children.values()) subtree.push(child);
  }
  return reached;
}

function summarize(notifications: Notification[], observer: Observer): Change {
  return {
    uris: Array.from(new Map(notifications.map(({ uri }) => [uri.toString(), uri])).values()),
    kinds: Array.from(new Set(notifications.flatMap(({ kind }) => kind ?? []))),
    syncToNetwork: notifications.some(({ syncToNetwork }) => syncToNetwork),
    selfChange: notifications.every((notification) => notification.observer === observer),
  };
}

export type Observers = ReturnType<typeof createObservers>;

export function createObservers(onError: (error: unknown) => void) {
  const root = createNode();
  const active = new Set<Registration>();
  const waiting: Notification[][] = [];

  function deliver(notifications: Notification[]) {
    const heard = new Map<Registration, Notification[]>();
    for (const notification of notifications) {
      for (const registration of reachedBy(root, notification)) {
        if (notification.observer === registration.observer && !registration.selfNotifications) continue;
        if (!registration.mayHear(notification.uri)) continue;
        if (!heard.has(registration)) heard.set(registration, []);
        heard.get(registration)!.push(notification);
      }
    }
    for (const [registration, own] of heard) {
      // An earlier observer may have removed this one.
      if (!active.has(registration)) continue;
      try {
        const result: unknown = registration.observer(summarize(own, registration.observer));
        if (result instanceof Promise) result.catch(onError);
      } catch (error) {
        onError(error);
      }
    }
  }

  return {
    add(uri: Uri, registration: Registration): () => void {
      const keys = keysOf(uri);
      const trail = [root];
      for (const key of keys) {
        const { children } = trail[trail.length - 1]!;
        if (!children.has(key)) children.set(key, createNode());
        trail.push(children.get(key)!);
      }
      trail[keys.length]!.registrations.add(registration);
      active.add(registration);
      return () => {
        if (!active.delete(registration)) return;
        trail[keys.length]!.registrations.delete(registration);
        for (let depth = keys.length; depth > 0; depth--) {
          if (trail[depth]!.registrations.size + trail[depth]!.children.size > 0) break;
          trail[depth - 1]!.children.delete(keys[depth - 1]!);
        }
      };
    },

    /** Calls each reached observer once. What an observer notifies waits its turn, so all hear changes in order. */
    dispatch(notifications: Notification[]): void {
      if (active.size === 0 || waiting.push(notifications) > 1) return;
      try {
        for (const next of waiting) deliver(next);
      } finally {
        waiting.length = 0;
      }
    },

    clear(): void {
      active.clear();
      root.children.clear();
    },
  };
}

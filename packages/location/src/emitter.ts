import { checkChoice, checkFunction } from "./check.js";

/** Subscribes to an event, and returns the function that unsubscribes. */
export type On<Events> = <Name extends keyof Events & string>(
  name: Name,
  listener: (event: Events[Name]) => void,
) => () => void;

export function defer(task: () => void): void {
  void Promise.resolve().then(task);
}

export class Emitter<Events> {
  private readonly listeners = new Map<string, Set<(event: never) => void>>();

  constructor(names: readonly (keyof Events & string)[]) {
    for (const name of names) this.listeners.set(name, new Set());
  }

  readonly on: On<Events> = (name, listener) => {
    checkChoice<string>("The event", name, [...this.listeners.keys()]);
    checkFunction("The listener", listener);
    const listeners = this.listeners.get(name)!;
    const entry: typeof listener = (event) => listener(event);
    listeners.add(entry);
    return () => void listeners.delete(entry);
  };

  /** As with EventTarget, a listener's exception is thrown later, so that it stops no other listener. */
  emit<Name extends keyof Events & string>(name: Name, event: Events[Name]): void {
    const listeners = this.listeners.get(name)!;
    for (const listener of [...listeners]) {
      try {
        if (listeners.has(listener)) listener(event as never);
      } catch (error) {
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }

  clear(): void {
    for (const listeners of this.listeners.values()) listeners.clear();
  }
}

import { checkOneOf, wrongKind } from "./check.js";

export interface Emitter<Events> {
  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): () => void;
  emit<Name extends keyof Events>(name: Name, event: Events[Name]): void;
}

/** With `onListenerError`, a listener that throws does not break the code that emits. */
export function createEmitter<Events>(
  names: readonly (keyof Events)[],
  onListenerError?: (error: unknown) => void,
): Emitter<Events> {
  const listeners: { [Name in keyof Events]?: readonly { call(event: Events[Name]): void }[] } = {};
  return {
    on(name, listener) {
      checkOneOf("The event's name", name, names);
      if (typeof listener !== "function") throw wrongKind("listener", "a function", listener);
      const entry = { call: listener };
      listeners[name] = [...(listeners[name] ?? []), entry];
      return () => {
        listeners[name] = listeners[name]?.filter((other) => other !== entry);
      };
    },
    emit(name, event) {
      for (const listener of listeners[name] ?? []) {
        try {
          listener.call(event);
        } catch (error) {
          if (!onListenerError) throw error;
          onListenerError(error);
        }
      }
    },
  };
}

export interface TransportEvents {
  data: Uint8Array;
  /** The other end went away. The event carries the error, if there is one. */
  close: unknown;
}

/** A raw byte stream to one controller. */
export interface Transport {
  /** Sends the bytes in one piece. A throw or a rejection counts as a lost link. */
  write(bytes: Uint8Array): void | Promise<void>;
  on<Name extends keyof TransportEvents>(
    name: Name,
    listener: (event: TransportEvents[Name]) => void,
  ): () => void;
  /** Sends what is still buffered, then releases the port. */
  close(): void | Promise<void>;
}

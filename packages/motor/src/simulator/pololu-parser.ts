import { crc7, POLOLU_START } from "../pololu/framing.js";

export interface PololuParserOptions {
  deviceNumber: number;
  fourteenBitDeviceNumber?: boolean;
  crcForCommands?: boolean;
  /** Data bytes that follow an opcode. Nothing for an opcode that the controller lacks. */
  dataLength(opcode: number): number | undefined;
  onCommand(opcode: number, data: number[]): void;
  onError(kind: "format" | "crc"): void;
}

/** The controller's side of the compact and Pololu protocols. Returns the function that takes each byte. */
export function createPololuParser(options: PololuParserOptions): (byte: number) => void {
  const addressLength = options.fourteenBitDeviceNumber ? 2 : 1;
  let packet: number[] = [];
  /** Data bytes are ignored until the next command byte: they are for another device, or follow an error. */
  let skipping = false;

  function drop(error?: "format" | "crc") {
    packet = [];
    skipping = true;
    if (error) options.onError(error);
  }

  return (byte) => {
    if (byte & 0x80) {
      if (packet.length > 0) options.onError("format");
      packet = [];
      skipping = false;
    } else if (packet.length === 0) {
      if (!skipping) drop("format");
      return;
    }
    packet.push(byte);

    const opcodeAt = packet[0] === POLOLU_START ? 1 + addressLength : 0;
    if (packet.length === opcodeAt && packet[1]! + ((packet[2] ?? 0) << 7) !== options.deviceNumber)
      return drop();
    if (packet.length <= opcodeAt) return;
    const opcode = packet[opcodeAt]! | 0x80;
    const dataLength = options.dataLength(opcode);
    if (dataLength === undefined) return drop("format");
    const end = opcodeAt + 1 + dataLength;
    if (packet.length < end + (options.crcForCommands ? 1 : 0)) return;
    if (options.crcForCommands && crc7(packet.slice(0, end)) !== byte) return drop("crc");
    const data = packet.slice(opcodeAt + 1, end);
    packet = [];
    options.onCommand(opcode, data);
  };
}

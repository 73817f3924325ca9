export { createGpsdProvider, type GpsdProviderOptions } from "./gpsd.js";
export { createSerialProvider, type SerialProviderOptions } from "./serial.js";
export { createTcpProvider, type TcpProviderOptions } from "./tcp.js";

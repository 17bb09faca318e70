/** @module @ip/link */
export * from './define.js';
export { readPackets, writePackets, type PacketFile } from './files/job.js';
export type { ReceivedWord, Word } from './harness/lanes.js';
export type { LinkHarness, WireOptions } from './harness/link-harness.js';
export { delayBits, laneDelays, type DeadWire } from './harness/wire.js';
export { bytesOfHex, flowKey, flowName, hexOf, packetLine } from './packet.js';
export type { CaptureInfo, Flow, Packet } from './packet.js';
export type { FaultSupport, Lane, LinkShape } from './shape.js';
export { defaultStimulus, maxPackets, randomPackets } from './traffic.js';
export { isFlawless, reportRows } from './trial/report.js';
export { traceCells, traceColumns, type WireDecoder } from './trial/trace.js';

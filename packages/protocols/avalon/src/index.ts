/** @module @ip/avalon */
export * from './mapped/adapters.js';
export * from './mapped/burst-reader.js';
export * from './mapped/burst-writer.js';
export { burstPortOptions, type BurstMasterOptions, type BurstOptions } from './mapped/bursts.js';
export * from './mapped/checker.js';
export type { LineValues } from './mapped/lines.js';
export * from './mapped/memory.js';
export { operationColumns, operationRows, repliesOf } from './mapped/operations.js';
export type {
  BusOperation,
  BusReply,
  OperationRow,
  PollOperation,
  ReadOperation,
  WaitOperation,
  WriteOperation,
} from './mapped/operations.js';
export * from './mapped/options.js';
export * from './mapped/player.js';
export * from './mapped/ports.js';
export { orNoise } from './noise.js';
export * from './registers/map.js';
export type * from './registers/signals.js';
export * from './registers/slave.js';
export * from './streaming/adapters.js';
export * from './streaming/agents.js';
export * from './streaming/checker.js';
export { avalonBeat } from './streaming/options.js';
export type { AvalonBeat, AvalonStOptions, AvalonStRole } from './streaming/options.js';
export * from './streaming/packets.js';
export * from './streaming/ports.js';
export * from './streaming/rows.js';
export type { Whole } from './values.js';

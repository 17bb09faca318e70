import type { Joiner } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, flipped, inBundle, mux, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, PortSpec, UInt } from '@ip/hdl';
import { startingAt } from '../start.js';
import { commandLines, describeBus, LineDeclarer, replyLines } from './lines.js';
import type { CommandPins, LineValues } from './lines.js';
import { avalonMmProperties } from './options.js';
import type { AvalonCommand, AvalonMmOptions, AvalonMmProperties, AvalonReply } from './options.js';

/**
 * The lines of a link, as either end sees them, and what they mean by its timing. A line with no
 * port reads as 0, except that `byteEnable` is all ones and `burstCount` is 1.
 */
export interface AvalonMmLink {
  readonly options: AvalonMmProperties;
  readonly command: AvalonCommand;
  readonly reply: AvalonReply;
  /** `command.address` in words. */
  readonly wordAddress: UInt;
  /** A command on this clock need not wait, by `waitrequest` or by the fixed wait states. */
  readonly accepts: Bool;
  /** A read, of one word or a burst, is taken on this clock. */
  readonly reads: Bool;
  /** A word is written on this clock. */
  readonly writes: Bool;
  /** `reply.readData` holds a word, by `readdatavalid` or by the fixed latency. */
  readonly returns: Bool;
}

export interface AvalonSlave extends AvalonMmLink {
  /** Every line that has a port must be given, in one call or several. */
  drive(reply: LineValues<AvalonReply>): void;
}

export interface AvalonMaster extends AvalonMmLink {
  /** Every line that has a port must be given, in one call or several. */
  drive(command: LineValues<AvalonCommand>): void;
}

function afterWaitStates(m: Builder, p: AvalonMmProperties, { read, write }: AvalonCommand): Bool {
  const waited = m.reg('waited', uintUpTo(Math.max(p.readWait, p.writeWait)), startingAt(m, 0));
  const isOver = m.name('accepts', mux(read, waited.eq(p.readWait), waited.eq(p.writeWait)));
  waited.next(mux(read.or(write).and(isOver.not()), waited.addWrap(1), 0));
  return isOver;
}

function commandOf(p: AvalonMmProperties, { chipSelect, ...pins }: CommandPins): AvalonCommand {
  if (!p.chipSelect) return pins;
  const read = p.keepsRead ? pins.read : pins.write.not();
  return { ...pins, read: chipSelect.and(read), write: chipSelect.and(pins.write) };
}

function pinsOf(p: AvalonMmProperties, lines: LineValues<AvalonCommand>): LineValues<CommandPins> {
  const { read, write } = lines;
  if (!p.chipSelect || (read === undefined && write === undefined)) return lines;
  return { ...lines, chipSelect: bool.of(read ?? false).or(write ?? false) };
}

function linkOf(
  m: Builder,
  options: AvalonMmProperties,
  command: AvalonCommand,
  reply: AvalonReply,
): AvalonMmLink {
  const hasWaitStates = options.readWait > 0 || options.writeWait > 0;
  const accepts = hasWaitStates ? afterWaitStates(m, options, command) : reply.waitRequest.not();
  const reads = command.read.and(accepts);
  const isDue = range(options.readLatency).reduce(
    (earlier, stage) => m.delay(`reading${stage}`, earlier, startingAt(m, false)),
    reads,
  );
  return {
    options,
    command,
    reply,
    wordAddress: command.address.shr(options.wordShift),
    accepts,
    reads,
    writes: command.write.and(accepts),
    returns: options.readDataValid ? reply.readDataValid : isDue,
  };
}

/** The ports of a module that is an Avalon-MM slave. */
export function avalonSlave(options: AvalonMmOptions): PortSpec<AvalonSlave, AvalonMaster> {
  const p = avalonMmProperties(options);
  return {
    inside(ports, name) {
      const lines = new LineDeclarer(ports, name, p, 'slave');
      const command = commandOf(p, lines.incoming<CommandPins>(commandLines(p)));
      const { signals: reply, drive } = lines.outgoing<AvalonReply>(replyLines(p));
      return { ...linkOf(ports.builder().scope(name), p, command, reply), drive };
    },
    outside(ports, name) {
      const lines = new LineDeclarer(ports, name, p, 'master');
      const pins = lines.outgoing<CommandPins>(commandLines(p));
      const command = commandOf(p, pins.signals);
      const drive: AvalonMaster['drive'] = (values) => pins.drive(pinsOf(p, values));
      const reply = lines.incoming<AvalonReply>(replyLines(p));
      return { ...linkOf(ports.builder().scope(name), p, command, reply), drive };
    },
  };
}

/** The ports of a module that is an Avalon-MM master. */
export function avalonMaster(options: AvalonMmOptions): PortSpec<AvalonMaster, AvalonSlave> {
  return flipped(avalonSlave(options));
}

/** `hit` is no Avalon signal: it is high with read data if the address was the slave's. */
export type AvalonSlavePin = 'address' | 'read' | 'write' | 'writedata' | 'readdata' | 'hit';

/**
 * Describes ports with names of their own as a slave of fixed timing. With `readdata` but no
 * `read`, it reads on every clock, as a RAM does.
 */
export function avalonSlavePins(bundle: string, options: AvalonMmOptions): Joiner<AvalonSlavePin> {
  const description = describeBus(avalonMmProperties(options), 'slave');
  return (role, port) => inBundle({ bundle, role, description }, port);
}

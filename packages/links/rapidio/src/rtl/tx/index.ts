import type { Stream } from '@ip/blocks';
import { bool, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { LinkConfig } from '../../params.js';
import type { LinkSymbol, SentColumn } from '../boundary.js';
import { clearedBy, pulseOf, type Choice } from '../parts.js';
import type { LinkPins } from '../ports.js';
import { transmitBuffer } from './buffer.js';
import { frameColumns } from './framer.js';
import { controlOutput, type Commands, type Output } from './output.js';
import { sealPackets } from './sealer.js';

type Level = 'ready' | 'isUp' | 'wantsGap' | 'mustStomp' | 'isEnabled';

export interface TransmitterInputs extends Readonly<Record<Level, Bool>> {
  readonly replies: Stream<LinkSymbol>;
  readonly expected: UInt;
  readonly heard: Choice<LinkSymbol>;
  readonly commands: Commands;
}

/** From the user's writes to the columns that the physical layer sends. */
export function transmitter(
  m: Builder,
  io: LinkPins,
  c: LinkConfig,
  inputs: TransmitterInputs,
): { columns: SentColumn[]; output: Output } {
  const { isUp, isEnabled, heard, commands } = inputs;
  const events = m.wires({ begins: bool, finishes: bool, cancels: bool, stomps: bool });
  const { isFreeing, isClearing } = m.wires({ isFreeing: bool, isClearing: bool });
  const output = controlOutput(m.scope('output'), c, {
    heard,
    events,
    commands,
    isUp,
    isFreeing,
    isClearing,
  });
  const { isRunning, orders } = output;

  const control = { ...output, isEnabled, stomps: events.stomps };
  const buffer = transmitBuffer(m.scope('buffer'), io, c, control);
  isFreeing.set(buffer.isFreeing);
  isClearing.set(buffer.isClearing);

  const isSpoilt = buffer.isSpoilt.and(buffer.picked.eq(output.assigned));
  const framer = frameColumns(clearedBy(m.scope('framer'), isUp.not()), c, {
    groups: sealPackets(clearedBy(m.scope('sealer'), isRunning.not()), c, buffer.words),
    replies: inputs.replies,
    orders,
    expected: uint(5).of(inputs.expected),
    moves: inputs.ready.and(isUp),
    isRunning,
    wantsGap: inputs.wantsGap,
    mustStomp: inputs.mustStomp.or(isSpoilt),
  });
  for (const event of ['begins', 'finishes', 'cancels', 'stomps'] as const)
    events[event].set(framer[event]);

  io.packet_transmitted.set(pulseOf(m, 'transmitted', framer.finishes));
  io.packet_cancelled.set(pulseOf(m, 'cancelled', framer.cancels));
  return { columns: framer.columns, output };
}

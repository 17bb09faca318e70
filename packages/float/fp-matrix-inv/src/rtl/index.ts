import { handshakeIn, handshakeOut } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, inBundle, input, output, uint } from '@ip/hdl';
import type { Bool, Builder, DomainSpecs, Inside, PortSpec, Signal, UInt, Wire } from '@ip/hdl';
import { elementWidth, unitsOf, type UnitCounts } from '@ip/matrix';
import type { InvConfig } from '../params.js';
import { control as controlOf } from './control.js';
import { dotSection } from './dot.js';
import { memory, writes } from './memory.js';
import { resultsOf } from './results.js';
import { rootUnits } from './root.js';
import { layoutOf } from './schedule.js';

type Input<S extends Signal> = PortSpec<S, Wire<S>>;
type Output<S extends Signal> = PortSpec<Wire<S>, S>;

/** Of each pair of names for one port, `portNames` chooses one. */
export type InvPorts = Readonly<
  { enable?: Input<Bool>; load: Input<Bool> } & Record<'outvalid' | 'done', Output<Bool>> &
    Partial<Record<'datain' | 'loaddata', Input<UInt>>> &
    Partial<Record<'dataout' | 'outdata', Output<UInt>>> &
    Partial<Record<'busy' | 'ready', Output<Bool>>>
>;

const namings = {
  module: { datain: 'datain', dataout: 'dataout', busy: 'busy' },
  table: { datain: 'loaddata', dataout: 'outdata', busy: 'ready' },
} as const;

export function namesOf({ portNames }: InvConfig): (typeof namings)[keyof typeof namings] {
  return namings[portNames];
}

export function domains({ asyncClear }: InvConfig): DomainSpecs {
  const reset = asyncClear ? { name: 'reset', async: true } : undefined;
  return { main: { clock: 'sysclk', reset } };
}

export function ports(config: InvConfig): InvPorts {
  const names = namesOf(config);
  const element = uint(elementWidth(config));
  const matrix = handshakeIn('matrix');
  const inverse = handshakeOut('inverse', { backlog: config.dimension ** 2 });
  const enable = inBundle({ bundle: 'matrix', role: 'enable' }, input(bool));
  return {
    ...(config.clockEnable && { enable }),
    load: matrix('valid', input(bool)),
    [names.datain]: matrix('data', input(element)),
    [names.dataout]: inverse('data', output(element)),
    outvalid: inverse('valid', output(bool)),
    [names.busy]: output(bool),
    done: output(bool),
  };
}

export function rtl(top: Builder, io: Inside<InvPorts>, config: InvConfig): void {
  const m = top.in(top.domain.withResetAtPowerUp().withEnable(io.enable ?? bool.of(true)));
  const names = namesOf(config);
  const units = unitsOf(config);
  const datain = io[names.datain]!;

  const drained = m.wire('drained', bool);
  const control = controlOf(m, config, io.load, drained);
  const result = m.scope('result').wires({ valid: bool, row: control.row.type, data: datain.type });
  const stored = writes(m.scope('write'), config, control, { datain, results: result });
  drained.set(stored.drained);

  const reads = memory(m.scope('matrix'), config, control, stored.write);
  const sums = dotSection(m.scope('dot'), config, units, { control, reads });
  const { valid, row, data } = resultsOf(m.scope('finish'), config, units, {
    control,
    reads,
    sums,
  });
  result.valid.set(valid);
  result.row.set(row);
  result.data.set(data);

  const isRead = m.delay('is_read', control.unloads, { reset: false });
  const shown = m.reg('shown', datain.type, { reset: 0 });
  m.when(isRead, () => shown.next(reads.element));
  io[names.dataout]!.set(shown);
  io.outvalid.set(m.delay('is_shown', isRead, { reset: false }));
  io[names.busy]!.set(control.busy);
  io.done.set(control.done);
}

export function unitCounts(config: InvConfig): UnitCounts {
  const { multiplier, adder } = unitsOf(config);
  const { banks, words } = layoutOf(config);
  const { root, divider } = rootUnits(config);
  const treeAdders = banks - 1 + clog2(words);
  return [
    [multiplier, config.complex ? 4 * banks + 2 : banks + 1],
    [adder, config.complex ? 2 * (banks + treeAdders) : treeAdders],
    [root, 1],
    [divider, config.complex ? 2 : 1],
  ];
}

export function ramBits(config: InvConfig): number {
  const { banks, words } = layoutOf(config);
  return ((config.dimension + 1) * banks * words + config.rootLatency) * elementWidth(config);
}

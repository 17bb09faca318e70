import { formatOf, type AtlanticFormat, type AtlanticOptions } from './options.js';
import type { AtlanticPort, AtlanticRole } from './ports.js';

/** One end of a link, by the role of the module that has the ports. */
export interface AtlanticEnd {
  readonly role: AtlanticRole;
  readonly options: AtlanticOptions;
}

const isSource = ({ role }: AtlanticEnd): boolean => role.endsWith('Source');
const isMaster = ({ role }: AtlanticEnd): boolean => role.startsWith('master');

function lineProblem(source: AtlanticFormat, sink: AtlanticFormat): string | undefined {
  for (const key of ['width', 'packets', 'parity', 'addressWidth'] as const) {
    if (source[key] === sink[key]) continue;
    const cure = key === 'width' ? '; put convertWidth between them' : '';
    return `the source's ${key} is ${String(source[key])} and the sink's ${String(sink[key])}${cure}`;
  }
  if (source.addressMode === 'interleaved' && sink.addressMode === 'perPacket') {
    return 'the source interleaves packets, and the sink takes one at a time';
  }
  if (source.error !== 'none' && sink.error === 'none') return 'the sink has no err to take';
  if (source.error === 'loose' && sink.error === 'held') {
    return 'the source does not hold err to the end of a packet, and the sink needs that';
  }
  return undefined;
}

function flowProblem(master: AtlanticFormat, slave: AtlanticFormat): string | undefined {
  if (master.flow !== slave.flow) {
    return `the master has ${master.flow} flow and the slave ${slave.flow} flow`;
  }
  if (master.lateWords > slave.lateWords) {
    return `the master may send ${master.remoteBurst} bytes after dav falls, but the slave has room for ${slave.remoteBurst}; lower remoteBurst or raise the slave's burst`;
  }
  if (master.startDelay > slave.startDelay) {
    return `the master's startDelay is ${master.startDelay}, but the slave allows ${slave.startDelay}`;
  }
  return undefined;
}

/** Why two ends cannot be wired together, or undefined if they can. */
export function connectionProblem(a: AtlanticEnd, b: AtlanticEnd): string | undefined {
  if (isSource(a) === isSource(b)) return `both ends are ${isSource(a) ? 'sources' : 'sinks'}`;
  if (isMaster(a) === isMaster(b)) {
    return isMaster(a)
      ? 'both ends are masters; put a FIFO between them'
      : 'both ends are slaves; put a pump between them';
  }
  const [source, sink] = isSource(a) ? [a, b] : [b, a];
  const [sent, taken] = [formatOf(source.options), formatOf(sink.options)];
  return lineProblem(sent, taken) ?? (isMaster(source) ? flowProblem(sent, taken) : undefined);
}

const opposite = {
  masterSource: 'slaveSink',
  slaveSink: 'masterSource',
  slaveSource: 'masterSink',
  masterSink: 'slaveSource',
} as const;

/** Wires two ports together, whether of instances or of the module itself, in either order. */
export function connectAtlantic(a: AtlanticPort, b: AtlanticPort): void {
  // A handle plays the opposite role to whatever is behind its pins.
  const behind = ({ role, options }: AtlanticPort): AtlanticEnd => ({
    role: opposite[role],
    options,
  });
  const problem = connectionProblem(behind(a), behind(b));
  if (problem !== undefined) throw new RangeError(`Atlantic: cannot connect: ${problem}`);

  for (const [from, to] of [[a, b] as const, [b, a] as const]) {
    if (from.role === 'slaveSink' && to.role === 'masterSource') {
      to.drive(from);
      from.dav.set(to.dav);
    } else if (from.role === 'masterSink' && to.role === 'slaveSource') {
      to.drive(from);
      from.ena.set(to.ena);
    }
  }
}

import { isAwake, readWords, recodeWord, serveReads, writeWords } from '@ip/atlantic';
import type { AtlanticReceiver, AtlanticSender, AtlanticWord } from '@ip/atlantic';
import { streamOf, type Stream } from '@ip/blocks';
import { anyOf, bool, defineModule, pack } from '@ip/hdl';
import type { Bool, Builder, Inside, ModuleDefinition, Wire } from '@ip/hdl';
import { widthOf, type Path, type Structure } from '../structure.js';
import { buildPath, type BuiltPath, type PathEnd } from './path.js';
import { Pins } from './pins.js';
import { domainsOf, ownResetsOf, portsOf, sinksOf, type BPort, type Ports } from './ports.js';
import { innerLink, type Queue } from './words.js';

/** Where a channel's words enter. `hasSpace` is to be set, if the port has a flag. */
interface Inlet {
  readonly words: Stream<AtlanticWord>;
  readonly hasSpace?: Wire<Bool>;
}

function busInlets(m: Builder, pins: Pins): Inlet[] {
  const flags = pins.bus.channels.map((_, index) => m.wire(`space${index}`, bool));
  const { word, isFor } = pins.bus.level.sink(m, pins, flags);
  return flags.map((hasSpace, index) => ({
    hasSpace,
    words: streamOf(m, `arriving${index}`, { valid: isFor[index]!, payload: word }),
  }));
}

function atlanticInlet(m: Builder, port: AtlanticReceiver): Inlet {
  const { options } = port;
  const inner = (word: AtlanticWord): AtlanticWord =>
    recodeWord(word, options, innerLink(options.width));
  if (port.role === 'masterSink') {
    return { words: readWords(m, 'reader', port, { waitsForDav: true }).map(inner) };
  }
  const words = streamOf(m, 'written', { valid: port.ena, payload: inner(port.word) });
  return { words, hasSpace: port.dav };
}

function atlanticOutlet(m: Builder, port: AtlanticSender, queue: Queue, hasFifo: boolean): void {
  const { options } = port;
  const words = queue.words.map((word) => recodeWord(word, innerLink(options.width), options));
  if (port.role === 'slaveSource') return serveReads(m, 'server', port, words, queue.hasData);
  if (hasFifo) return writeWords(m, 'writer', port, words);
  words.ready.set(true);
  port.drive({ ena: words.valid, word: m.name('passing', words.payload) });
}

/** `m` is on A's clock already, and may have more resets than the domain of that name. */
const onClockOf = (m: Builder, domain: string): Builder => (domain === 'a' ? m : m.in(domain));

/** Resets are not for single channels, so all on A's clock waits for the last to be released. */
function underAllResets(m: Builder, io: Inside<Ports>, structure: Structure): Builder {
  const own = ownResetsOf(structure).map((pin) => io[pin]!.not());
  if (own.length === 0) return m;
  const inReset = m.name('in_reset', anyOf([m.domain.inReset, ...own]));
  return m.in(m.domain.withReset(inReset, { async: true }));
}

function endsOf(m: Builder, { a }: Structure, path: Path): Record<'a' | 'b', PathEnd> {
  const scope = m.scope(path.name);
  return {
    a: { m: scope, width: a.width, marks: path.fifo?.aMarks },
    b: { m: onClockOf(scope, path.domain), width: widthOf(path.b), marks: path.fifo?.bMarks },
  };
}

const portOf = (io: Inside<Ports>, { name }: Path): BPort => io[name as `b${number}`]!;

function fromBToA(m: Builder, io: Inside<Ports>, structure: Structure): BuiltPath[] {
  const built = structure.paths.map((path) => {
    const { a, b } = endsOf(m, structure, path);
    const port = portOf(io, path);
    const { words, hasSpace } =
      port instanceof Pins
        ? busInlets(b.m, port)[0]!
        : atlanticInlet(b.m, port as AtlanticReceiver);
    const result = buildPath(words, { ...structure, inlet: b, outlet: a, fifo: path.fifo });
    hasSpace?.set(result.hasSpace!);
    return result;
  });
  structure.a.level.source(
    m.scope('a'),
    io.a,
    built.map(({ queue }) => queue),
  );
  return built;
}

function fromAToB(m: Builder, io: Inside<Ports>, structure: Structure): BuiltPath[] {
  const inlets = busInlets(m.scope('a'), io.a);
  return structure.paths.map((path, index) => {
    const { a, b } = endsOf(m, structure, path);
    const port = portOf(io, path);
    const { words, hasSpace } = inlets[index]!;
    const result = buildPath(words, { ...structure, inlet: a, outlet: b, fifo: path.fifo });
    if (port instanceof Pins) port.bus.level.source(b.m, port, [result.queue]);
    else atlanticOutlet(b.m, port as AtlanticSender, result.queue, path.fifo !== undefined);
    hasSpace!.set(result.hasSpace ?? (port as AtlanticSender).dav.and(isAwake(a.m)));
    return result;
  });
}

/** The hardware of an instance: a front end on A, and a path and a front end for each B. */
export function buildInstance(top: Builder, io: Inside<Ports>, structure: Structure): void {
  const m = underAllResets(top, io, structure);
  const isSource = structure.a.direction === 'source';
  const built = (isSource ? fromBToA : fromAToB)(m, io, structure);
  sinksOf(structure).forEach(({ name, domain, faults }, index) => {
    const paths = isSource ? [built[index]!] : built;
    for (const fault of faults) {
      const pulses = pack(paths.map((path) => path.faults[fault]));
      const pin = `${name}_${fault}` as const;
      io[pin]!.set(onClockOf(m, domain).delay(`${pin}_seen`, pulses, { reset: 0 }));
    }
  });
}

/** An instance as a module, whose parameters are a core's `config`. */
export const posphyModule: ModuleDefinition<Structure, Ports> = defineModule({
  name: 'posphy',
  doc: 'A POS-PHY interface, with a path and a B interface for each channel.',
  domains: domainsOf,
  ports: portsOf,
  rtl: buildInstance,
});

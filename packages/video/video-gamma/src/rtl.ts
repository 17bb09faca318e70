import type { AvalonSlave } from '@ip/avalon';
import { rom, simpleRam, streamOf, type Stream } from '@ip/blocks';
import { anyOf, bool, mux, reg, typeOf, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { processFrames, samplePipeline } from '@ip/video';
import type { GoAndStatus, SampleBeat, VideoIo } from '@ip/video';
import { tableOffset, type GammaConfig } from './params.js';

export const tableLatency = 1;

/** Go and Status, and the bit that a read of either gives. */
function serveControl(m: Builder, bus: AvalonSlave): { registers: GoAndStatus; readBit: Bool } {
  const go = m.reg('go', bool, { reset: false });
  const running = m.wire('running', bool);
  const isControl = bus.wordAddress.shr(1).eq(0);
  const isStatus = bus.wordAddress.bit(0);
  m.when(bus.writes.and(isControl).and(isStatus.not()), () =>
    go.next(bus.command.writeData.bit(0)),
  );
  return {
    registers: { control: { go }, status: { running } },
    readBit: isControl.and(mux<Bool>(isStatus, running, go)),
  };
}

/**
 * The bus borrows a table's one read port, so that no second copy is needed. The beat whose words
 * are then lost waits, and is looked up again.
 */
function lookUpInRam(
  m: Builder,
  input: Stream<SampleBeat>,
  { buses, readBit }: { buses: readonly AvalonSlave[]; readBit: Bool },
  { contents }: GammaConfig,
): Stream<SampleBeat> {
  const { isFull, isStale, held } = m.regs({
    isFull: reg(bool, { reset: false }),
    isStale: reg(bool, { reset: false }),
    held: reg(typeOf(input.payload)),
  });
  const next = m.name('next', mux(input.ready, input.payload, held));
  const borrowings: Bool[] = [];

  const words = buses.map((bus, lane): UInt => {
    const scope = m.scope(`lane${lane}`);
    const offset = scope.name('offset', bus.wordAddress.subWrap(tableOffset));
    const [isTable, entry] = [offset.msb.not(), offset.truncate(offset.width - 1)];
    const borrows = scope.name('borrows', isTable.and(bus.command.read.or(bus.command.write)));
    const word = simpleRam(scope, 'table', {
      depth: contents.length,
      initial: contents,
      write: { address: entry, data: bus.command.writeData, enable: bus.writes.and(isTable) },
      read: { address: mux(borrows, entry, next.symbols.at(lane)) },
    });
    bus.drive({ readData: mux(isTable, word, readBit.and(lane === 0).bits.extend(word)) });
    borrowings.push(borrows);
    return word;
  });

  const output = streamOf(m, 'corrected', {
    valid: isFull.and(isStale.not()),
    payload: held.with({ symbols: words }),
  });
  input.ready.set(isFull.not().or(output.fire));
  m.when(input.ready, () => isFull.next(input.valid));
  held.next(next);
  isStale.next(anyOf(borrowings));
  return output;
}

function lookUpInRom(
  m: Builder,
  input: Stream<SampleBeat>,
  config: GammaConfig,
): Stream<SampleBeat> {
  const { contents, bitsPerSample } = config;
  return samplePipeline(m, 'corrected', { input, latency: tableLatency }, (stages, symbols) =>
    symbols.map((address, lane) =>
      rom(stages, `table${lane}`, { type: uint(bitsPerSample), words: contents, address }),
    ),
  );
}

export function rtl(m: Builder, io: VideoIo, config: GammaConfig): void {
  const { buses } = io;
  const control = buses[0] && serveControl(m.scope('control'), buses[0]);
  processFrames(m, io, { registers: control?.registers }, ({ samples, isOpen }) => ({
    samples:
      control === undefined
        ? lookUpInRom(m, samples, config)
        : lookUpInRam(m, samples, { buses, readBit: control.readBit }, config),
    isEmpty: isOpen.not(),
  }));
}

// Turns serial soft symbols into the decoder's `rr` and `eras_sym`. It is a module of its own, to
// put in front of the decoder, whose ports stay the same with or without puncturing.
import { avalonSink, avalonSource, send } from '@ip/avalon';
import { fifo, skidBuffer, streamOf, type Stream } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { bool, defineModule, input, mux, output, pack, reg, select, struct, uint } from '@ip/hdl';
import type { Bool, Builder, ModuleDefinition, Struct, UInt } from '@ip/hdl';
import type { Code } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import { domains, handshake, noSidebands } from './ports.js';

/** Where a sent symbol goes: its field of `rr`, and whether it ends a step or the pattern. */
interface Slot {
  readonly field: number;
  readonly endsStep: boolean;
  readonly endsPattern: boolean;
}

/** In order of transmission. A TCM step is its four metrics, number 3 first. */
function slotsOf({ keep, mode }: Code): Slot[] {
  const columns = mode === 'tcm' ? [0b1111] : keep;
  return columns.flatMap((kept, column) => {
    const fields = range(clog2(kept + 1)).filter((field) => (kept >> field) % 2 === 1);
    return fields.toReversed().map((field) => {
      const endsStep = field === fields[0];
      return { field, endsStep, endsPattern: endsStep && column === columns.length - 1 };
    });
  });
}

type Arrival = Struct<{ symbol: UInt; code: UInt; sop: Bool; eop: Bool; slips: Bool }>;
type Gathered = Struct<{ rr: UInt; erased: UInt; code: UInt; sop: Bool; eop: Bool }>;

function gather(m: Builder, config: ViterbiConfig, arrivals: Stream<Arrival>): Stream<Gathered> {
  const { fields, maxOutputs, softBits } = config;
  const { symbol, sop, eop, slips, code: asked } = arrivals.payload;
  const patterns = config.codes.map(slotsOf);
  const slotType = struct({ field: uint(clog2(fields)), endsStep: bool, endsPattern: bool });
  const { phase, heldCode, filled, opensPacket } = m.regs({
    phase: reg(uint(clog2(Math.max(...patterns.map((slots) => slots.length)))), { reset: 0 }),
    heldCode: reg(asked.type, { reset: 0 }),
    filled: reg(uint(fields), { reset: 0 }),
    opensPacket: reg(bool, { reset: false }),
  });

  const { code, place, earlier, isFirst } = m.named({
    code: mux(sop, asked, heldCode),
    place: mux(sop, 0, phase),
    earlier: mux(sop, 0, filled),
    isFirst: sop.or(opensPacket),
  });
  const tables = patterns.map((slots) =>
    select(
      place,
      slots.map((slot) => slotType.of(slot)),
    ),
  );
  // The decoder reports a code set that does not exist, and like this uses the first.
  const slot = m.name(
    'slot',
    select(
      code,
      range(2 ** code.width).map((set) => tables[set] ?? tables[0]!),
    ),
  );
  const fills = range(fields).map((field) => slot.field.eq(field).and(slips.not()));
  const present = m.name('present', earlier.or(pack(fills)));
  const endsStep = m.name('ends_step', eop.or(slot.endsStep.and(slips.not())));

  const symbols = fills.map((isFilled, field) => {
    const held = m.reg(`field${field}`, uint(softBits));
    m.when(arrivals.fire.and(isFilled), () => held.next(symbol));
    return mux(isFilled, symbol, mux(earlier.bit(field), held, 0));
  });
  m.when(arrivals.fire, () => {
    heldCode.next(code);
    phase.next(mux(slips, place, mux(slot.endsPattern, 0, place.addWrap(1))));
    filled.next(mux(endsStep, 0, present));
    opensPacket.next(isFirst.and(endsStep.not()));
  });

  const rr = pack(symbols);
  const erased = present.not().truncate(maxOutputs);
  const type = struct({ rr: rr.type, erased: erased.type, code: code.type, sop: bool, eop: bool });
  const payload = type.of({ rr, erased, code, sop: isFirst, eop });
  const steps = streamOf(m, 'steps', { valid: arrivals.valid.and(endsStep), payload });
  arrivals.ready.set(steps.ready);
  return steps;
}

function ports({ softBits, widths }: ViterbiConfig) {
  return {
    sink: avalonSink({ ...handshake, packets: true }),
    sink_sym: input(uint(softBits)),
    sink_sel_code: input(uint(widths.sel_code)),
    slip: input(bool),
    source: avalonSource({ ...handshake, packets: true }),
    rr: output(uint(widths.rr)),
    eras_sym: output(uint(widths.eras_sym)),
    sel_code: output(uint(widths.sel_code)),
  };
}

export type DepuncturerPorts = ReturnType<typeof ports>;

/** The depuncturer for a decoder's code sets. */
export function depuncturer(
  config: ViterbiConfig,
  name = 'viterbi_depuncturer',
): ModuleDefinition<void, DepuncturerPorts> {
  return defineModule({
    name,
    doc: 'Turns serial soft symbols into steps with erasures. A pulse on slip drops one symbol.',
    domains,
    ports: () => ports(config),
    rtl(m, io) {
      const isOwed = m.reg('slip_owed', bool, { reset: false });
      const slips = m.name('slips', io.slip.or(isOwed));
      isOwed.next(slips.and(io.sink.fire.not()));

      const { sop, eop } = io.sink.beat;
      const flags = { sop: bool, eop: bool, slips: bool };
      const type = struct({ symbol: io.sink_sym.type, code: io.sink_sel_code.type, ...flags });
      const payload = type.of({ symbol: io.sink_sym, code: io.sink_sel_code, sop, eop, slips });
      const arriving = streamOf(m, 'arriving', { valid: io.sink.fire, payload });
      const { output: arrivals, level } = fifo(m, 'waiting', arriving, { depth: 4 });
      // Ready is registered and has a latency, so three more words may come after this is seen.
      io.sink.ready.set(m.delay('has_room', level.le(1), { reset: false }));

      const steps = skidBuffer(m, 'step', gather(m, config, arrivals));
      const { rr, erased, code } = steps.payload;
      const beats = steps.map((step) =>
        io.source.beat.type.of({ ...noSidebands, sop: step.sop, eop: step.eop }),
      );
      send(m, 'source', io.source, beats);
      io.rr.set(rr);
      io.eras_sym.set(erased);
      io.sel_code.set(code);
    },
  });
}

import { range } from '@ip/common';
import { bool, concat, mux, pack, select, uint, vec } from '@ip/hdl';
import type { Bool, Builder, Inside, UInt, Wire } from '@ip/hdl';
import { blankLevel, lumaLane } from '@ip/raster';
import type { ClockedOutputConfig } from '../params.js';
import type { OutputPorts } from '../ports.js';
import type { Plan } from './plan.js';
import type { Raster } from './raster.js';
import type { Reader } from './reader.js';

export interface Shown {
  readonly plan: Plan;
  readonly raster: Raster;
  readonly reader: Reader;
  /** Of the word at the FIFO's head. */
  readonly data: UInt;
  readonly isRunning: Bool;
}

function syncWord({ f, v, isSav, codeWord }: Raster, bits: number): UInt {
  const h = isSav.not();
  const protection = concat(v.xor(h), f.xor(h), f.xor(v), f.xor(v).xor(h));
  const xyz = concat(bool.of(true), f, v, h, protection).shl(bits - 8);
  return select(codeWord, [uint(bits).of(2 ** bits - 1), uint(bits).zero, uint(bits).zero, xyz]);
}

function symbolsOf(m: Builder, { wiring }: ClockedOutputConfig, shown: Shown): UInt[] {
  const { plan, raster, reader } = shown;
  const symbol = uint(wiring.bits);
  const stored = shown.data.as(vec(symbol, wiring.lanes)).items;
  const levels = range(wiring.planes).map((plane) => symbol.of(blankLevel(wiring, plane)));
  const luma = lumaLane(wiring);
  const code = wiring.isEmbedded ? m.name('code', syncWord(raster, wiring.bits)) : undefined;
  const coded = (value: UInt): UInt => (code ? mux(raster.isCode, code, value) : value);

  const inParallel = stored.map((value, lane) => {
    const isShown = reader.showsSample.or(reader.showsAncillary.and(lane === luma));
    return coded(mux(isShown, value, levels[lane]!));
  });
  const turn = wiring.isSequential ? stored[0]! : select(raster.subsample, stored);
  const level = select(raster.subsample, levels);
  const inSequence = coded(
    mux(reader.showsAncillary, stored[luma]!, mux(reader.showsSample, turn, level)),
  );
  return inParallel.map((value, lane) =>
    mux(plan.isSequential, lane === 0 ? inSequence : symbol.zero, value),
  );
}

/** Every pin comes from a register, and is low while the raster is stopped. */
export function drivePins(
  m: Builder,
  io: Inside<OutputPorts>,
  config: ClockedOutputConfig,
  shown: Shown,
): void {
  const { raster, isRunning } = shown;
  const drive = (name: string, port: Wire<Bool> | undefined, level: Bool): void =>
    port?.set(m.delay(name, level.and(isRunning), { reset: false }));
  const isActive = raster.isPicture.and(raster.isBlank.not());

  // A reset stops the raster, so the wide registers need none, and can use theirs for blanking.
  io.vid_data.set(m.delay('data', mux(isRunning, pack(symbolsOf(m, config, shown)), 0)));
  drive('datavalid', io.vid_datavalid, isActive.or(config.wiring.isEmbedded));
  drive('h_sync', io.vid_h_sync, raster.hSync);
  drive('v_sync', io.vid_v_sync, raster.vSync);
  drive('f', io.vid_f, raster.f);
  drive('h', io.vid_h, raster.isBlank);
  drive('v', io.vid_v, raster.v);
  drive('trs', io.vid_trs, raster.isCode.and(raster.codeWord.eq(0)));
  io.vid_ln?.set(m.delay('ln', raster.number).extend(io.vid_ln.width));
  io.vid_std?.set(m.delay('std', shown.plan.standard));
}

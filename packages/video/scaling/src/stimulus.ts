import { ceilDiv, gcd, range, type Random } from '@ip/common';
import {
  controlPacket,
  nonVideoPackets,
  packetStimulus,
  randomVideo,
  setGo,
  wholeFrame,
  writeRegister,
} from '@ip/video';
import type { Access, BenchOptions, Size, StimulusContext, VideoEvent } from '@ip/video';
import { lookahead } from './latency.js';
import { writableDirections, type ScalerConfig } from './registers.js';
import { directions, type Scaling } from './scaling.js';
import { frameClocks, newestInputs, passClocks, timedRows } from './timing.js';
import { sizeWrites, tableWrites } from './writes.js';

/** The most clocks that a frame of fixed size may take, to be sent many times or only once. */
const frameBudget = { brief: 2250, many: 30_000, once: 400_000 };

/**
 * Each call loads some phases into the next bank, and has that read from the next frame on. A lone
 * bank is always in use, so only the first call, which comes before Go, loads it.
 */
function bankChanges(config: ScalerConfig, random: Random): () => Access[] {
  const { scaling, addresses } = config;
  const { method } = scaling;
  if (method.kind !== 'polyphase' || !scaling.hasRuntimeTables) return () => [];
  let turn = 0;
  return () => {
    turn++;
    const loads = writableDirections(scaling).flatMap((direction) => {
      const { taps, phases, banks, format } = method[direction];
      if (banks === 1 && turn > 1) return [];
      const row = range(taps).map(() => Number(random.value(format)));
      const writes = tableWrites(config, direction, { table: [row], bank: turn % banks });
      const commits = [0, 1, random.int(0, phases), phases].map((phase) =>
        writeRegister(addresses[direction].phase, phase),
      );
      return [...writes, ...commits];
    });
    const reads = directions.map((direction) => {
      const { banks } = method[direction];
      const bank = turn % banks;
      return writeRegister(
        addresses[direction].readBank,
        bank === banks - 1 ? random.pick([bank, 99]) : bank,
      );
    });
    return [...loads, ...reads];
  };
}

/** Puts back the tables of power-up, which a reset does not. */
export function restoreTables(config: ScalerConfig): VideoEvent[][] {
  const { method } = config.scaling;
  if (method.kind !== 'polyphase') return [];
  return writableDirections(config.scaling).map((direction) => {
    const { banks, table } = method[direction];
    return range(banks).flatMap((bank) => tableWrites(config, direction, { table, bank }));
  });
}

/** So many rows of the configured size, after which the run stops or the packet ends early. */
function topOfFrame(scaling: Scaling, rows: number, random: Random): VideoEvent[] {
  const { input, output, format } = scaling;
  const within = newestInputs(scaling, 'vertical').filter((row) => row < rows).length;
  const beats = Math.min(within + 1, output.height) * output.width * format.sequence;
  const stop: VideoEvent[] = scaling.endsShort ? [] : [{ kind: 'stop', beats }];
  return [
    ...stop,
    controlPacket(input),
    randomVideo(format, rows * input.width * format.sequence, random),
  ];
}

const firstOutputRows = (scaling: Scaling): number =>
  Math.min(newestInputs(scaling, 'vertical')[0]! + 1, scaling.input.height);

/** Heights in the configured ratio, as low as the timing can be measured on. */
function timedSizes(scaling: Scaling): { input: Size; output: Size } {
  const { input, output, smallestSide } = scaling;
  const parts = gcd(input.height, output.height);
  const [rowsIn, rowsOut] = [input.height / parts, output.height / parts];
  const needed = Math.max(
    ceilDiv(2 * timedRows(scaling) + 1, rowsIn),
    ceilDiv(smallestSide, rowsOut),
  );
  return {
    input: { ...input, height: needed * rowsIn },
    output: { ...output, height: needed * rowsOut },
  };
}

function changingSizes(
  config: ScalerConfig,
  context: StimulusContext,
  changeBanks: () => Access[],
): VideoEvent[][] {
  const { scaling } = config;
  const { random, effort, isBrief } = context;
  const { input, smallestSide: least } = scaling;
  const unit = scaling.is422 ? 2 : 1;
  const within = (width: number, height: number): Size => ({
    width: unit * ceilDiv(Math.min(width, input.width), unit),
    height: Math.min(height, input.height),
  });
  const otherSizes = [
    within(least + 5, least + 7),
    within(1, 1),
    within(7, 3),
    within(2, least),
    within(least, 2),
    within(13, 11),
  ];
  const change = (): Access[] => [
    ...sizeWrites(config, {
      width: random.pick([0, least + 1, least + 4]),
      height: random.pick([3, least, least + 3]),
    }),
    ...changeBanks(),
  ];
  const sizes = isBrief
    ? { input: otherSizes[2]!, output: { width: least, height: least } }
    : timedSizes(scaling);
  const setup = [...sizeWrites(config, sizes.output), ...changeBanks()];
  const all = packetStimulus(context, {
    size: sizes.input,
    otherSizes,
    setup,
    change,
  });
  if (!isBrief && effort !== 'full') return all;
  const widest = [
    ...sizeWrites(config, scaling.output),
    ...wholeFrame(context, { size: input }),
    ...topOfFrame(scaling, firstOutputRows(scaling), random),
  ];
  if (!isBrief) return [...all, widest];
  return [...all.slice(0, 2), random.pick(all.slice(3)), widest];
}

export function scalerStimulus(config: ScalerConfig, context: StimulusContext): VideoEvent[][] {
  const { scaling, map } = config;
  const { random, isBrief } = context;
  const { input, output, format } = scaling;
  const change = bankChanges(config, random);
  if (scaling.hasRuntimeSize) return changingSizes(config, context, change);

  const clocks = frameClocks(scaling);
  if (clocks <= (isBrief ? frameBudget.brief : frameBudget.many)) {
    return packetStimulus(context, {
      size: input,
      outputSize: output,
      setup: change(),
      change,
    });
  }
  const start = map === undefined ? [] : [...change(), setGo(true)];
  const others = nonVideoPackets(format, random);
  const top = (rows: number): VideoEvent[] => topOfFrame(scaling, rows, random);
  if (isBrief || clocks > frameBudget.once) {
    const rows = isBrief ? firstOutputRows(scaling) : 2 * timedRows(scaling) + 1;
    return [[...start, ...others, ...wholeFrame(context, { size: input }), ...top(rows)]];
  }
  const whole = randomVideo(format, input.width * input.height * format.sequence, random);
  return [
    [...start, controlPacket(input), whole],
    others,
    [...change(), ...top(firstOutputRows(scaling))],
  ];
}

export function scalerBench({ scaling }: ScalerConfig): BenchOptions {
  const { input, output, format } = scaling;
  // After an early end, rows of padding fill the window in silence.
  const filledRows = Math.max(
    lookahead(scaling, 'vertical'),
    newestInputs(scaling, 'vertical')[0]!,
  );
  const silentRows = Math.max(filledRows, ceilDiv(input.height, output.height));
  const { filling } = passClocks(scaling);
  return {
    quietClocks:
      (silentRows + 1) * filling + lookahead(scaling, 'horizontal') * format.sequence + 100,
    marksFrom: { input: 2, output: 0 },
    markedBeats: 2 * timedRows(scaling) * input.width * format.sequence + 1,
  };
}

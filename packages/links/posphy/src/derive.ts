import { lateWordsFor, type Marks } from '@ip/atlantic';
import { range } from '@ip/common';
import type { ParamShape } from '@ip/core';
import { isTransmit, type Bus, type BusChannel, type Level } from './bus.js';
import { leastLateWords, wordsOnTrust } from './joining.js';
import type { Params } from './params.js';
import { Settings } from './settings.js';
import { checkProgress, fifoSizeOf, SideSizes, type FifoSize } from './sizes.js';
import { isBus, type AtlanticSide, type Path, type Structure } from './structure.js';

/** A bus before its channels are sized. */
type Interface = Omit<Bus, 'channels' | 'hasPinRegisters'>;

const nullAddress = 31;

/** The words that a link sink has asked for and not yet stored, and the one that closes a packet. */
const roomForPinRegisters = 6;

function checkedWidth(
  settings: Settings,
  name: 'width' | 'bWidth',
  width: number,
  most: number,
): number {
  const widths = [8, 16, 32, 64].filter((allowed) => allowed <= most);
  if (widths.includes(width)) return width;
  return settings.refuse(name, width, `this port's must be one of ${widths.join(', ')}`);
}

function checkStatus(settings: Settings, bus: Interface, channels: number): void {
  const refuse = (rule: string): never => settings.refuse('packetAvailable', bus.status, rule);
  if (bus.status === 'directNoAddressing' && channels > 1) refuse('that needs one channel');
  if (!bus.status.startsWith('polled')) return;
  const needsTransmit = bus.level.number === 3 || bus.status === 'polledIgnoreStpa';
  if (needsTransmit && !isTransmit(bus)) refuse('that needs a link source or a PHY sink');
  if (bus.level.number === 3 && channels === 1) refuse('level 3 polls only several channels');
}

function sxModeOf(
  settings: Settings,
  bus: Pick<Bus, 'level' | 'direction' | 'status'>,
): Bus['sxMode'] {
  const applies = bus.level.number === 3 && bus.direction === 'source';
  return (applies && bus.status !== 'directNoAddressing' && settings.get('sxMode')) || 'normal';
}

function interfaceA(settings: Settings, level: Level): Interface {
  const [direction, status] = [settings.get('direction'), settings.get('packetAvailable')];
  const channels = settings.get('channels');
  const hasBase = level.number === 2 && status !== 'directNoAddressing';
  const bus = {
    level,
    direction,
    status,
    layer: settings.get('layer'),
    width: checkedWidth(settings, 'width', settings.get('width') ?? level.usualWidth, 32),
    parity: settings.get('parity'),
    baseAddress: hasBase ? settings.get('baseAddress') : 0,
    sxMode: sxModeOf(settings, { level, direction, status }),
    fixedBurst: direction === 'source' && settings.get('fixedBurst'),
  };
  checkStatus(settings, bus, channels);
  if (bus.baseAddress + channels > nullAddress) {
    const rule = `address 31 is null, so for ${channels} channels it is at most ${nullAddress - channels}`;
    settings.refuse('baseAddress', bus.baseAddress, rule);
  }
  return bus;
}

/** What one channel does on a bus, and the marks of its flag. */
function sizeChannel(
  sizes: SideSizes,
  bus: Interface,
  fifo: FifoSize | undefined,
  channels: number,
): { channel: BusChannel; marks: Marks | undefined } {
  const isPhySink = bus.layer === 'phy' && bus.direction === 'sink';
  const marks = fifo && sizes.marks(fifo, isPhySink);
  const ignoresStpa = bus.status === 'polledIgnoreStpa';

  // With no FIFO, a PHY sink is told what its link does, as that is what B's slave must take.
  const describesLink = isTransmit(bus) && (bus.layer === 'link' || fifo === undefined);
  const lateWords = describesLink && !ignoresStpa ? sizes.lateWords(bus.width, leastLateWords) : 0;
  if (fifo && marks) {
    if (bus.fixedBurst) sizes.checkFixedBurst(marks, fifo.width, (lateWords * bus.width) / 8);
    return { marks, channel: { lateWords, burstWords: (marks.burst * fifo.width) / bus.width } };
  }
  const picks = bus.level.number === 2 ? bus.layer === 'link' : bus.direction === 'source';
  const marksBursts = bus.sxMode === 'always' && bus.layer === 'phy';
  const hasTurns = ignoresStpa || marksBursts || (picks && channels > 1);
  return { marks, channel: { lateWords, burstWords: hasTurns ? sizes.turnWords(bus.width) : 1 } };
}

function busOf(bus: Interface, channels: BusChannel[], marks: (Marks | undefined)[]): Bus {
  const isTight = marks.some((each) => each !== undefined && each.burst < roomForPinRegisters);
  return { ...bus, channels, hasPinRegisters: !isTight };
}

/** The words that reach B, with no FIFO between, from the first clock on which `dav` is low. */
function wordsInFlight(a: Interface, channel: BusChannel): number {
  return isTransmit(a) ? wordsOnTrust(a, channel) + 2 : a.level.number + 1;
}

class ChannelBuilder {
  private readonly sizes: SideSizes;
  private readonly width: number;

  constructor(
    private readonly settings: Settings,
    private readonly levels: readonly Level[],
    private readonly a: Interface,
    private readonly index: number,
  ) {
    this.sizes = new SideSizes(settings, 'b', index);
    const most = settings.get('bType', index).startsWith('atlantic') ? 64 : 32;
    this.width = checkedWidth(settings, 'bWidth', settings.get('bWidth', index) ?? a.width, most);
  }

  build(): { path: Path; channel: BusChannel } {
    const { settings, a, index } = this;
    const [type, clocking] = [settings.get('bType', index), settings.get('bClocking', index)];
    if (clocking === 'none') this.checkWithoutFifo(type);
    const width = Math.max(a.width, this.width);
    const size = clocking === 'none' ? undefined : fifoSizeOf(settings, index, width);

    const aSizes = new SideSizes(settings, 'a', index);
    const { channel, marks } = sizeChannel(aSizes, a, size, settings.get('channels'));
    const { b, bMarks } = type.startsWith('atlantic')
      ? this.atlantic(type === 'atlanticMaster' ? 'master' : 'slave', size, channel)
      : this.bridge(type, size!);
    const fifo = size && { ...size, aMarks: marks!, bMarks };
    if (fifo) checkProgress(settings, index, fifo, clocking === 'bClock');

    const name = `b${index + 1}`;
    const domain = clocking !== 'bClock' ? 'a' : settings.get('commonBClock') ? 'b' : name;
    const hasOwnReset = domain === 'a' && settings.get('bReset', index);
    return { channel, path: { name, b, domain, fifo, hasOwnReset } };
  }

  private checkWithoutFifo(type: string): void {
    const refuse = (rule: string): never =>
      this.settings.refuse('bClocking', 'none', rule, this.index);
    if (type !== 'atlanticMaster') refuse('only a bType of atlanticMaster can do without a FIFO');
    if (this.width < this.a.width) refuse('with no FIFO, bWidth must be at least as wide as A');
    if (this.a.fixedBurst) refuse('fixedBurst needs a FIFO');
  }

  private parity(): Bus['parity'] {
    const { parity } = this.a;
    return parity !== 'none' && this.settings.get('bParity', this.index) ? parity : 'none';
  }

  private atlantic(
    role: AtlanticSide['role'],
    fifo: FifoSize | undefined,
    channel: BusChannel,
  ): { b: AtlanticSide; bMarks: Marks | undefined } {
    const { a, width, sizes } = this;
    const isSource = a.direction === 'sink';
    const parity = this.parity();
    const flags = isSource && parity !== 'none' && this.settings.get('parityMode') === 'flag';
    const bMarks = role === 'slave' ? sizes.marks(fifo!, false) : undefined;

    let lateWords = 0;
    if (bMarks && !isSource) lateWords = lateWordsFor(bMarks.burst);
    if (!bMarks && isSource)
      lateWords = fifo ? sizes.lateWords(width, 0) : wordsInFlight(a, channel);
    const remoteBurst = (lateWords * width) / 8;
    return {
      b: { role, options: { width, parity: flags ? 'flag' : parity, remoteBurst } },
      bMarks,
    };
  }

  private bridge(type: string, fifo: FifoSize): { b: Bus; bMarks: Marks | undefined } {
    const { settings, index } = this;
    const level = this.levels.find(({ number }) => type.startsWith(`l${number}`))!;
    const direction = this.a.direction === 'source' ? 'sink' : 'source';
    const bus: Interface = {
      level,
      direction,
      status: 'direct',
      layer: type.endsWith('Link') ? 'link' : 'phy',
      width: this.width,
      parity: this.parity(),
      baseAddress: level.number === 2 ? settings.get('bBaseAddress', index) : 0,
      sxMode: sxModeOf(settings, { level, direction, status: 'direct' }),
      fixedBurst: direction === 'source' && settings.get('bFixedBurst', index),
    };
    const { channel, marks } = sizeChannel(this.sizes, bus, fifo, 1);
    return { b: busOf(bus, [channel], [marks]), bMarks: marks };
  }
}

/** Applies the rules between parameters. A has the first of `levels` unless `level` names another. */
export function structureOf(
  shape: ParamShape,
  params: Params,
  levels: readonly Level[],
): Structure {
  const settings = new Settings(shape, params);
  const level = levels.find(({ number }) => number === params.level) ?? levels[0]!;
  const bus = interfaceA(settings, level);
  const built = range(params.channels).map((index) =>
    new ChannelBuilder(settings, levels, bus, index).build(),
  );
  const paths = built.map(({ path }) => path);
  const channels = built.map(({ channel }) => channel);
  const a = busOf(
    bus,
    channels,
    paths.map(({ fifo }) => fifo?.aMarks),
  );

  const sinks = a.direction === 'sink' ? [a] : paths.map(({ b }) => (isBus(b) ? b : b.options));
  const parErrOnErr = sinks.some(({ parity }) => parity !== 'none') && settings.get('parErrOnErr');
  settings.finish();
  return { a, paths, parErrOnErr };
}

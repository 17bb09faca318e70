import { streamOf, type Stream } from '@ip/blocks';
import { ceilDiv, range } from '@ip/common';
import { allOf, anyOf, bool, concat, mux, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt, Wire } from '@ip/hdl';
import { controlNibbles, packetTypes } from '../events.js';
import { interlaceCodes, type FirstField, type Size } from '../format.js';
import { packetTypeOf, receivePackets, sampleBeatType } from './beats.js';
import type { Beat, SampleBeat } from './beats.js';
import type { VideoInput } from './ports.js';

/** The contents of a control packet. The sizes may have any width up to 16 bits. */
export interface FieldSignals {
  readonly width: UInt;
  readonly height: UInt;
  readonly interlace: UInt;
}

export interface DecoderOptions {
  readonly size?: FirstField;
  /** Leaves control packets out of `others`. */
  readonly swallowsControl?: boolean;
  /** Between frames, packets are read and `isWaiting` is high only while this is. */
  readonly isEnabled?: Bool;
}

export interface Decoder {
  /** Whole packets that are not video. None comes between `start` and `finish`. */
  readonly others: Stream<Beat>;
  /** A video header is next. */
  readonly isWaiting: Bool;
  /** Set it to take that header, only while `isWaiting`. */
  readonly start: Wire<Bool>;
  /** From `start` until the packet's last sample is taken. Never, for a packet with none. */
  readonly isOpen: Bool;
  readonly samples: Stream<SampleBeat>;
  /** Set it for a clock when done with a frame, once `isOpen` is low. */
  readonly finish: Wire<Bool>;
  /** Holds from `isWaiting` to `finish`. */
  readonly field: FieldSignals;
}

/** Follows control packets. One that ends early changes nothing, so nibbles gather aside. */
function followControl(
  m: Builder,
  { symbols, isHeader }: Beat,
  { moves, finish, size }: { moves: Bool; finish: Bool; size: FirstField },
): FieldSignals {
  const { width, height, interlace } = m.regs({
    width: reg(uint(16), { reset: size.width }),
    height: reg(uint(16), { reset: size.height }),
    interlace: reg(uint(4), { reset: size.interlace ?? interlaceCodes.progressive }),
  });
  m.when(finish.and(interlace.msb), () => interlace.next(interlace.xor(0b0100)));

  const beats = ceilDiv(controlNibbles, symbols.items.length);
  const toCome = m.reg('to_come', uintUpTo(beats));
  const arriving = concat(...symbols.items.map((symbol) => symbol.resize(4)));
  const gathered = m.reg('gathered', uint(arriving.width * (beats - 1)));
  const all = m.name('nibbles', concat(gathered, arriving));
  const payload = all.shr(all.width - 4 * controlNibbles);

  m.when(moves, () => {
    gathered.next(all.truncate(gathered));
    m.when(isHeader, () => toCome.next(beats)).elseWhen(toCome.ne(0), () =>
      toCome.next(toCome.subWrap(1)),
    );
    m.when(isHeader.not().and(toCome.eq(1)), () => {
      width.next(payload.slice(35, 20));
      height.next(payload.slice(19, 4));
      interlace.next(payload.slice(3, 0));
    });
  });
  return { width, height, interlace };
}

/** Splits an input into samples and other packets, and reads its control packets. */
export function decodeVideo(m: Builder, input: VideoInput, options: DecoderOptions = {}): Decoder {
  const { size = { width: 0, height: 0 }, swallowsControl = false } = options;
  const packets = receivePackets(m, input);
  const { symbols, isHeader, isLast } = packets.payload;
  const scope = m.scope(input.name);
  const { start, finish } = scope.wires({ start: bool, finish: bool });
  const { isOpen, isHeld, wasControl } = scope.regs({
    isOpen: reg(bool, { reset: false }),
    isHeld: reg(bool, { reset: false }),
    wasControl: reg(bool),
  });

  const type = packetTypeOf(packets.payload);
  const { isVideoHeader, isControl, isFree } = scope.named({
    isVideoHeader: isHeader.and(type.eq(packetTypes.video)),
    isControl: mux(isHeader, type.eq(packetTypes.control), wasControl),
    isFree: packets.valid.and(isHeld.not()).and(options.isEnabled ?? true),
  });
  const isOther = scope.name('is_other', isFree.and(isVideoHeader.not()));
  const isSwallowed = isControl.and(swallowsControl);
  const others = streamOf(scope, 'others', {
    valid: isOther.and(isSwallowed.not()),
    payload: packets.payload,
  });
  const samples = streamOf(scope, 'samples', {
    valid: packets.valid.and(isOpen),
    payload: sampleBeatType(input.format).of({ symbols, isLast }),
  });
  const passes = scope.name('passes', isOther.and(isSwallowed.or(others.ready)));
  packets.ready.set(anyOf([start, passes, isOpen.and(samples.ready)]));

  m.when(passes, () => wasControl.next(isControl));
  m.when(start.or(samples.fire), () => isOpen.next(isLast.not()));
  isHeld.next(start.or(isHeld.and(finish.not())));

  const moves = passes.and(isControl);
  const field = followControl(scope.scope('control'), packets.payload, { moves, finish, size });
  const isWaiting = scope.name('is_waiting', isFree.and(isVideoHeader));
  return { others, isWaiting, start, isOpen, samples, finish, field };
}

/** A field's size in no more bits than the largest needs, and whether it is from 1 to that. */
export function boundedSize(
  m: Builder,
  field: FieldSignals,
  largest: Size,
): { width: UInt; height: UInt; fits: Bool } {
  const bounded = (value: UInt, max: number): [UInt, Bool] => {
    const low = value.truncate(uintUpTo(max));
    return [low, allOf([value.shr(low.width).eq(0), low.ne(0), isAtMost(low, max)])];
  };
  const [width, widthFits] = bounded(field.width, largest.width);
  const [height, heightFits] = bounded(field.height, largest.height);
  return { width, height, fits: m.name('size_fits', widthFits.and(heightFits)) };
}

/** A comparison with a constant as plain gates, which take fewer LUTs than a carry chain. */
export function isAtMost(value: UInt, max: number): Bool {
  if (max >= 2 ** value.width) return bool.of(true);
  return range(value.width).reduce((holdsBelow: Bool, index) => {
    const isClear = value.bit(index).not();
    return ((max >> index) & 1) === 1 ? isClear.or(holdsBelow) : isClear.and(holdsBelow);
  }, bool.of(true));
}

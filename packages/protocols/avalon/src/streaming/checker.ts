import { checkStream } from '@ip/bench';
import { bool, mux, uint, type Bool, type Builder, type Signal } from '@ip/hdl';
import { lastChannel } from './options.js';
import type { AvalonLink } from './ports.js';

export interface AvalonStRules {
  /** False switches off the packet rules, for tests that send broken packets on purpose. */
  readonly framing?: boolean;
  /** With ready latency 1, valid may be high on clocks when no beat can move, and means nothing. */
  readonly earlyValid?: boolean;
}

/** Whether the beat on the link belongs to a packet that has begun. */
function isInPacket(m: Builder, { options, beat, fire }: AvalonLink<Signal>): Bool {
  if (options.packetChannel !== 'interleaved') {
    const open = m.reg('in_packet', bool, { reset: false });
    m.when(fire, () => open.next(beat.eop.not()));
    return open;
  }
  const open = m.reg('in_packet', uint(lastChannel(options) + 1), { reset: 0 });
  const own = m.name('own_channel', open.type.of(1).shiftLeft(beat.channel));
  m.when(fire, () => open.next(mux(beat.eop, open.and(own.not()), open.or(own))));
  return open.and(own).any();
}

function checkPackets(m: Builder, name: string, link: AvalonLink<Signal>): void {
  const { options, beat, fire } = link;
  const inPacket = isInPacket(m, link);
  m.when(fire, () => {
    m.assert(inPacket.or(beat.sop), `${name}: a beat came outside a packet`);
    m.assert(inPacket.and(beat.sop).not(), `${name}: a packet started inside another`);
    if (options.symbolsPerBeat !== undefined) {
      const keepsSymbol = beat.empty.lt(options.symbolsPerBeat);
      m.assert(keepsSymbol.or(beat.eop.not()), `${name}: empty leaves no symbol in the last beat`);
    }
    if (options.packetChannel === 'held') {
      const isSame = beat.channel.eq(m.delay('last_channel', beat.channel, { reset: 0 }));
      m.assert(isSame.or(inPacket.not()), `${name}: the channel changed inside a packet`);
    }
  });
}

/** Fails the simulation when the sender on a link breaks a rule. It drives nothing. */
export function checkAvalonSt(
  m: Builder,
  name: string,
  link: AvalonLink<Signal>,
  { framing = true, earlyValid = false }: AvalonStRules = {},
): void {
  const { options, valid, ready, beat, accepts, fire } = link;
  if (options.readyLatency === 1) {
    const isAllowed = accepts.or(valid.not()).or(earlyValid);
    m.assert(isAllowed, `${name}: valid is high, but ready was low a clock earlier`);
  } else if (options.ready !== false) {
    checkStream(m, name, { valid, ready, payload: beat });
  }
  if (options.maxChannel !== undefined) {
    const isKnown = beat.channel.le(options.maxChannel);
    m.assert(isKnown.or(fire.not()), `${name}: the channel is above ${options.maxChannel}`);
  }
  if (options.packets === true && framing) checkPackets(m.scope(name), name, link);
}

import { bool, mux, uint, uintUpTo, type Bool, type Builder } from '@ip/hdl';
import { formatOf } from '../options.js';
import type { AtlanticPort, MasterSink, SlaveSource } from '../ports.js';
import { hasParityError, usedBytes } from '../word.js';

/** Each is on by default. False switches it off, for tests that break it on purpose. */
export interface AtlanticRules {
  /** `sop`, `eop`, `mty`, `err` and `adr` make whole packets. */
  readonly framing?: boolean;
  /** Unused bytes are zero. */
  readonly padding?: boolean;
  readonly parity?: boolean;
  /** A writer heeds `dav`, and a slave source that raises it has a word. */
  readonly flow?: boolean;
  /** `ena`, `val` and `dav` are low in reset. */
  readonly reset?: boolean;
}

type Rule = (holds: Bool, message: string) => void;

/** What the last word at the same address said of `value`. */
function remembered(m: Builder, name: string, port: AtlanticPort, value: Bool): Bool {
  const { addressMode, addressWidth } = formatOf(port.options);
  const isInterleaved = addressMode === 'interleaved';
  const bits = m.reg(name, uint(isInterleaved ? 2 ** addressWidth : 1), { reset: 0 });
  const own = isInterleaved ? bits.type.of(1).shiftLeft(port.word.adr) : bits.type.of(1);
  m.when(port.fire, () => bits.next(mux(value, bits.or(own), bits.and(own.not()))));
  return bits.and(own).any();
}

function checkFraming(m: Builder, port: AtlanticPort, rule: Rule): void {
  const { bytes, error, addressMode } = formatOf(port.options);
  const { sop, eop, mty, err, adr } = port.word;
  const isOpen = remembered(m, 'open', port, eop.not());
  const wasBad = remembered(m, 'bad', port, err.and(eop.not()));
  m.when(port.fire, () => {
    rule(isOpen.or(sop), 'a word came outside a packet');
    rule(isOpen.and(sop).not(), 'a packet started inside another');
    rule(eop.or(mty.eq(0)), 'mty is not 0 before the last word');
    rule(mty.lt(bytes), 'mty leaves no byte in the last word');
    if (error === 'held') rule(err.or(wasBad.not()), 'err fell before the end of its packet');
    if (addressMode === 'perPacket' && adr.width > 0) {
      const earlier = m.delay('last_adr', adr, { reset: 0 });
      rule(adr.eq(earlier).or(isOpen.not()), 'adr changed inside a packet');
    }
  });
}

function checkWrites(m: Builder, { options, dav, ena, word }: AtlanticPort, rule: Rule): void {
  const { flow, lateWords, remoteBurst, startDelay } = formatOf(options);
  const limit = flow === 'word' ? lateWords : startDelay;
  // Words or clocks since `dav` fell. Before it has ever risen, there is no allowance.
  const spent = m.reg('spent', uintUpTo(limit), { reset: limit });
  const isAllowed = dav.or(spent.lt(limit));
  if (limit > 0) {
    m.when(spent.lt(limit).and(ena.or(flow === 'packet')), () => spent.next(spent.addWrap(1)));
    m.when(dav, () => spent.next(0));
  }
  m.when(ena, () => {
    if (flow === 'word') rule(isAllowed, `more than ${remoteBurst} bytes came with dav low`);
    else rule(isAllowed.or(word.sop.not()), 'a packet started too long after dav fell');
  });
}

function checkReads(m: Builder, port: SlaveSource | MasterSink, rule: Rule, flow: boolean): void {
  const { ena, val, dav, word } = port;
  const wasIdle = m.delay('was_idle', ena.not(), { reset: true });
  const wasValid = m.delay('was_valid', val, { reset: false });
  const earlier = m.delay('earlier', word);
  m.when(wasIdle, () => {
    rule(val.eq(wasValid), 'val changed a clock after ena was low');
    rule(val.not().or(word.eq(earlier)), 'the word changed a clock after ena was low');
  });
  if (!flow) return;
  const isOwed = m.delay('owed', ena.and(dav), { reset: false });
  rule(val.or(isOwed.not()), 'no word came a clock after ena, although dav was high');
}

function checkReset(m: Builder, name: string, port: AtlanticPort): void {
  const { inReset } = m.domain;
  const always = m.in(m.domain.withoutReset());
  // A synchronous reset takes its first clock to act.
  const wasInReset = always.delay('was_in_reset', inReset, { initial: false });
  const lines = { ena: port.ena, dav: port.dav, val: 'val' in port ? port.val : bool.of(false) };
  always.when(inReset.and(wasInReset), () => {
    for (const [line, level] of Object.entries(lines)) {
      always.assert(level.not(), `${name}: ${line} is high in reset`);
    }
  });
}

/** Fails the simulation, naming the rule and the cycle, when either end breaks one. */
export function checkAtlantic(
  m: Builder,
  name: string,
  port: AtlanticPort,
  rules: AtlanticRules = {},
): void {
  const { framing = true, padding = true, parity = true, flow = true, reset = true } = rules;
  const { options, word } = port;
  const format = formatOf(options);
  const scope = m.scope(`${name}_check`);
  const rule: Rule = (holds, message) => m.assert(holds, `${name}: ${message}`);

  if (framing && format.packets) checkFraming(scope, port, rule);
  m.when(port.fire, () => {
    if (padding) rule(word.dat.eq(usedBytes(word)), 'an unused byte is not zero');
    if (parity && format.parity !== 'flag') {
      rule(hasParityError(options, word).not(), `the parity is not ${format.parity}`);
    }
  });
  if ('val' in port) checkReads(scope, port, rule, flow);
  else if (flow) checkWrites(scope, port, rule);
  if (reset) checkReset(scope, name, port);
}

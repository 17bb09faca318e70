import { orNoise } from '@ip/avalon';
import { withIdles, type Columns, type Harness } from '@ip/bench';
import type { Stream } from '@ip/blocks';
import { uint, type Bool, type Signal } from '@ip/hdl';
import { isAwake, serveReads, writeWords } from '../blocks/streams.js';
import type { AtlanticOptions } from '../options.js';
import type { AtlanticReceiver, AtlanticSender } from '../ports.js';
import { absentLines, atlanticWord, wordLines, type AtlanticWord } from '../word.js';
import { checkAtlantic, type AtlanticRules } from './checker.js';

export interface MonitorOptions extends AtlanticRules {
  /** Stalls while this is high, and not at random. The caller then keeps the run alive. */
  readonly hold?: Bool;
  /** As a master, read only while `dav` is high, which shows up a packet that never raises it. */
  readonly waitsForDav?: boolean;
}

/**
 * Sends words with random idles, and noise on idle lines. As a master it sends all that it may
 * after `dav` falls and, with `flow: false`, ignores `dav`. High when a word moves.
 */
export function driveAtlantic(
  h: Harness,
  name: string,
  port: AtlanticSender,
  words: Stream<AtlanticWord>,
  rules: AtlanticRules = {},
): Bool {
  const gapped = withIdles(h, `${name}_gapped`, words);
  const noisy = (isMeant: Bool): Stream<AtlanticWord> =>
    gapped.map((word) => orNoise(h, name, isMeant, word));
  const awake = isAwake(h.m.scope(`${name}_driver`));

  if (port.role === 'slaveSource') {
    serveReads(h.m, name, port, noisy(gapped.valid), gapped.valid.and(awake));
  } else if (rules.flow === false) {
    gapped.ready.set(awake);
    port.drive({ ena: gapped.fire, word: noisy(gapped.fire).payload });
  } else {
    writeWords(h.m, name, port, noisy(port.ena));
  }
  // A sink may not rely on the padding, so a test is free to fill it.
  checkAtlantic(h.m, name, port, { padding: false, ...rules });
  h.busy(port.fire);
  return port.fire;
}

/** Takes words with random stalls, checking the rules. High when a word moves. */
export function monitorAtlantic(
  h: Harness,
  name: string,
  port: AtlanticReceiver,
  { hold, waitsForDav = false, ...rules }: MonitorOptions = {},
): Bool {
  const isStalled = h.m.name(`${name}_stalled`, hold ?? h.stall(`${name}_stall`));
  const isWilling = isAwake(h.m.scope(`${name}_monitor`)).and(isStalled.not());
  if (port.role === 'slaveSink') port.dav.set(isWilling);
  else port.ena.set(isWilling.and(port.dav.or(!waitsForDav)));

  checkAtlantic(h.m, name, port, rules);
  if (hold === undefined) h.mayHoldUp(isStalled);
  h.busy(port.fire);
  return port.fire;
}

/** The columns of a table with a word a row: those of a word's fields that have a port. */
export function atlanticColumns(options: AtlanticOptions): Columns {
  const { fields } = atlanticWord(options);
  return Object.fromEntries(wordLines(options).map((line) => [line, uint(fields[line].width)]));
}

/** The words of the feed `name`, which has a word a row. */
export function feedWords(
  h: Harness,
  name: string,
  options: AtlanticOptions,
): Stream<AtlanticWord> {
  const type = atlanticWord(options);
  return h.feed(name, atlanticColumns(options)).map((row) => {
    const lines = wordLines(options).map(
      (line) => [line, row[line]!.as<Signal>(type.fields[line])] as const,
    );
    return type.of({ dat: 0, ...absentLines, ...Object.fromEntries(lines) });
  });
}

/** A word as a row of a capture. */
export function wordRow(options: AtlanticOptions, word: AtlanticWord): Record<string, Signal> {
  return Object.fromEntries(wordLines(options).map((line) => [line, word[line]]));
}

/** Drives a port from the feed `name`, which has a word a row. High when a word moves. */
export function feedAtlantic(
  h: Harness,
  name: string,
  port: AtlanticSender,
  rules?: AtlanticRules,
): Bool {
  return driveAtlantic(h, name, port, feedWords(h, name, port.options), rules);
}

/** Takes a port's words into the capture `name`, a word a row. High when a word moves. */
export function captureAtlantic(
  h: Harness,
  name: string,
  port: AtlanticReceiver,
  options?: MonitorOptions,
): Bool {
  const moves = monitorAtlantic(h, name, port, options);
  h.capture(name, moves, wordRow(port.options, port.word));
  return moves;
}

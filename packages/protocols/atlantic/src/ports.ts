import { bool, flipped } from '@ip/hdl';
import type { Bool, PortDeclarer, PortSpec, Signal, Type, Value, Wire } from '@ip/hdl';
import { formatOf, type AtlanticOptions } from './options.js';
import { absentLines, atlanticWord, wordLines, type AtlanticWord } from './word.js';

export type AtlanticRole = 'masterSource' | 'slaveSink' | 'slaveSource' | 'masterSink';

interface Lines {
  readonly options: AtlanticOptions;
  readonly word: AtlanticWord;
  readonly ena: Bool;
  readonly dav: Bool;
  /** A word moves on this clock. On a read that is `val` with the previous clock's `ena`. */
  readonly fire: Bool;
}

/** The end of a write that sends. */
export interface MasterSource extends Lines {
  readonly role: 'masterSource';
  drive(lines: { ena: Value<Bool>; word: Value<AtlanticWord> }): void;
}

/** The end of a write that receives. */
export interface SlaveSink extends Lines {
  readonly role: 'slaveSink';
  readonly dav: Wire<Bool>;
}

/** The end of a read that sends. */
export interface SlaveSource extends Lines {
  readonly role: 'slaveSource';
  readonly val: Bool;
  drive(lines: { val: Value<Bool>; word: Value<AtlanticWord>; dav: Value<Bool> }): void;
}

/** The end of a read that receives. */
export interface MasterSink extends Lines {
  readonly role: 'masterSink';
  readonly val: Bool;
  readonly ena: Wire<Bool>;
}

export type AtlanticSender = MasterSource | SlaveSource;
export type AtlanticReceiver = SlaveSink | MasterSink;
export type AtlanticPort = AtlanticSender | AtlanticReceiver;

/** Declares the pins of one end. */
class End {
  private readonly prefix: string;

  constructor(
    private readonly options: AtlanticOptions,
    private readonly role: AtlanticRole,
    private readonly ports: PortDeclarer,
    private readonly bundle: string,
  ) {
    this.prefix = options.prefix ?? `${bundle}_`;
  }

  incoming<S extends Signal>(line: string, type: Type<S>): S {
    return this.ports.incoming(this.prefix + line, type, this.member(line));
  }

  outgoing<S extends Signal>(line: string, type: Type<S>): Wire<S> {
    return this.ports.outgoing(this.prefix + line, type, this.member(line));
  }

  incomingWord(): AtlanticWord {
    const type = atlanticWord(this.options);
    const lines = wordLines(this.options).map(
      (line) => [line, this.incoming<Signal>(line, type.fields[line])] as const,
    );
    return type.of({ dat: 0, ...absentLines, ...Object.fromEntries(lines) });
  }

  outgoingWord(): { word: AtlanticWord; set: (given: Value<AtlanticWord>) => void } {
    const type = atlanticWord(this.options);
    const lines = wordLines(this.options).map(
      (line) => [line, this.outgoing<Signal>(line, type.fields[line])] as const,
    );
    const set = (given: Value<AtlanticWord>): void => {
      const word = type.of(given);
      for (const [line, wire] of lines) wire.set(word[line]);
    };
    return { word: type.of({ dat: 0, ...absentLines, ...Object.fromEntries(lines) }), set };
  }

  /** `val` holds while `ena` is low, so alone it would count a word twice. */
  newWord(ena: Bool, val: Bool): Bool {
    const m = this.ports.builder();
    const start = m.domain.hasReset ? { reset: false } : { initial: false };
    return val.and(m.delay(`${this.bundle}_was_enabled`, ena, start));
  }

  private member(line: string): NonNullable<Parameters<PortDeclarer['incoming']>[2]> {
    const properties = { ...formatOf(this.options), role: this.role };
    const initiates = this.role.startsWith('master');
    const description = { protocol: 'atlantic', initiates, properties };
    return { bundle: this.bundle, role: line, description };
  }
}

/** The ports by which words are written into a module. */
export function atlanticSlaveSink(options: AtlanticOptions): PortSpec<SlaveSink, MasterSource> {
  return {
    inside(ports, name) {
      const end = new End(options, 'slaveSink', ports, name);
      const word = end.incomingWord();
      const ena = end.incoming('ena', bool);
      return { role: 'slaveSink', options, word, ena, dav: end.outgoing('dav', bool), fire: ena };
    },
    outside(ports, name) {
      const end = new End(options, 'masterSource', ports, name);
      const { word, set } = end.outgoingWord();
      const ena = end.outgoing('ena', bool);
      const dav = end.incoming('dav', bool);
      const drive: MasterSource['drive'] = (lines) => {
        ena.set(lines.ena);
        set(lines.word);
      };
      return { role: 'masterSource', options, word, ena, dav, fire: ena, drive };
    },
  };
}

/** The ports by which a module writes words out. */
export function atlanticMasterSource(options: AtlanticOptions): PortSpec<MasterSource, SlaveSink> {
  return flipped(atlanticSlaveSink(options));
}

/** The ports by which words are read out of a module. */
export function atlanticSlaveSource(options: AtlanticOptions): PortSpec<SlaveSource, MasterSink> {
  const { remoteBurst, flow } = formatOf(options);
  if (remoteBurst > 0 || flow !== 'word') {
    throw new RangeError('Atlantic: remoteBurst and flow describe writes, and this link is read');
  }
  return {
    inside(ports, name) {
      const end = new End(options, 'slaveSource', ports, name);
      const { word, set } = end.outgoingWord();
      const ena = end.incoming('ena', bool);
      const [val, dav] = [end.outgoing('val', bool), end.outgoing('dav', bool)];
      const drive: SlaveSource['drive'] = (lines) => {
        val.set(lines.val);
        dav.set(lines.dav);
        set(lines.word);
      };
      const fire = end.newWord(ena, val);
      return { role: 'slaveSource', options, word, ena, val, dav, fire, drive };
    },
    outside(ports, name) {
      const end = new End(options, 'masterSink', ports, name);
      const word = end.incomingWord();
      const ena = end.outgoing('ena', bool);
      const [val, dav] = [end.incoming('val', bool), end.incoming('dav', bool)];
      return { role: 'masterSink', options, word, ena, val, dav, fire: end.newWord(ena, val) };
    },
  };
}

/** The ports by which a module reads words in. */
export function atlanticMasterSink(options: AtlanticOptions): PortSpec<MasterSink, SlaveSource> {
  return flipped(atlanticSlaveSource(options));
}

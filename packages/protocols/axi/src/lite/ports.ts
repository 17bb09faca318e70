import { Stream, StreamTarget } from '@ip/blocks';
import { bool, flipped, pack, struct, typeOf, uint } from '@ip/hdl';
import type { Membership, PortDeclarer, PortSpec, Struct, Type, UInt, Value } from '@ip/hdl';

export interface AxiLiteOptions {
  /** Of an address in bytes. */
  readonly addressWidth: number;
  readonly dataWidth: 32 | 64;
}

/** The values of `bresp` and `rresp`. */
export const axiResponses = { okay: 0, exclusiveOkay: 1, slaveError: 2, decodeError: 3 } as const;

type Payload<Signals extends string> = Struct<Record<Signals, UInt>>;
type Address = Payload<'addr' | 'prot'>;
type WriteData = Payload<'data' | 'strb'>;
type WriteReply = Payload<'resp'>;
type ReadReply = Payload<'data' | 'resp'>;

/** Each channel is a stream, whose payload has the channel's signals less their prefix. */
export interface AxiLiteSlave {
  readonly options: AxiLiteOptions;
  readonly aw: Stream<Address>;
  readonly w: Stream<WriteData>;
  readonly b: StreamTarget<WriteReply>;
  readonly ar: Stream<Address>;
  readonly r: StreamTarget<ReadReply>;
}

export interface AxiLiteMaster {
  readonly options: AxiLiteOptions;
  readonly aw: StreamTarget<Address>;
  readonly w: StreamTarget<WriteData>;
  readonly b: Stream<WriteReply>;
  readonly ar: StreamTarget<Address>;
  readonly r: Stream<ReadReply>;
}

export type AxiLiteLink = AxiLiteSlave | AxiLiteMaster;

/** Declares the channels of one bundle. */
class Channels {
  constructor(
    private readonly ports: PortDeclarer,
    private readonly bundle: string,
    private readonly initiates: boolean,
  ) {}

  incoming<K extends string>(channel: string, widths: Record<K, number>): Stream<Payload<K>> {
    const { ports } = this;
    const valid = ports.incoming(...this.line(`${channel}valid`, bool));
    const ready = ports.outgoing(...this.line(`${channel}ready`, bool));
    const lines = mapped(widths, (signal, width) =>
      ports.incoming(...this.line(channel + signal, uint(width))),
    );
    return new Stream(valid, ready, payloadOf(lines));
  }

  outgoing<K extends string>(channel: string, widths: Record<K, number>): StreamTarget<Payload<K>> {
    const { ports } = this;
    const valid = ports.outgoing(...this.line(`${channel}valid`, bool));
    const ready = ports.incoming(...this.line(`${channel}ready`, bool));
    const lines = mapped(widths, (signal, width) =>
      ports.outgoing(...this.line(channel + signal, uint(width))),
    );
    const whole = payloadOf<K>(lines);
    const set = (value: Value<Payload<K>>): void => {
      const given = typeOf(whole).of(value);
      for (const signal of Object.keys(lines) as K[]) lines[signal].set(given[signal]);
    };
    return new StreamTarget(valid, ready, Object.assign(whole, { set }));
  }

  private line<T extends Type>(role: string, type: T): [string, T, Membership] {
    const { bundle, initiates } = this;
    const description = { protocol: 'axi4-lite', initiates, properties: {} };
    return [`${bundle}_${role}`, type, { bundle, role, description }];
  }
}

function mapped<K extends string, From, To>(
  record: Record<K, From>,
  change: (key: string, value: From) => To,
): Record<K, To> {
  const entries = Object.entries<From>(record).map(([key, value]) => [key, change(key, value)]);
  return Object.fromEntries(entries) as Record<K, To>;
}

function payloadOf<K extends string>(lines: Record<K, UInt>): Payload<K> {
  const type = struct<Record<K, UInt>>(mapped(lines, (_, line) => line.type));
  return pack(Object.values<UInt>(lines)).as(type);
}

function checkOptions({ addressWidth, dataWidth }: AxiLiteOptions): void {
  if (![32, 64].includes(dataWidth)) {
    throw new RangeError(`AXI4-Lite: dataWidth is ${dataWidth}; it must be 32 or 64`);
  }
  const least = Math.log2(dataWidth / 8);
  if (Number.isInteger(addressWidth) && addressWidth >= least && addressWidth <= 64) return;
  throw new RangeError(`AXI4-Lite: addressWidth is ${addressWidth}; it must be ${least} to 64`);
}

/** The ports `name_awvalid`, `name_awaddr` and so on of a module that is an AXI4-Lite slave. */
export function axiLiteSlave(options: AxiLiteOptions): PortSpec<AxiLiteSlave, AxiLiteMaster> {
  checkOptions(options);
  const address = { addr: options.addressWidth, prot: 3 };
  const writeData = { data: options.dataWidth, strb: options.dataWidth / 8 };
  const readReply = { data: options.dataWidth, resp: 2 };
  return {
    inside(ports, name) {
      const channels = new Channels(ports, name, false);
      return {
        options,
        aw: channels.incoming('aw', address),
        w: channels.incoming('w', writeData),
        b: channels.outgoing('b', { resp: 2 }),
        ar: channels.incoming('ar', address),
        r: channels.outgoing('r', readReply),
      };
    },
    outside(ports, name) {
      const channels = new Channels(ports, name, true);
      return {
        options,
        aw: channels.outgoing('aw', address),
        w: channels.outgoing('w', writeData),
        b: channels.incoming('b', { resp: 2 }),
        ar: channels.outgoing('ar', address),
        r: channels.incoming('r', readReply),
      };
    },
  };
}

/** The ports of a module that is an AXI4-Lite master. */
export function axiLiteMaster(options: AxiLiteOptions): PortSpec<AxiLiteMaster, AxiLiteSlave> {
  return flipped(axiLiteSlave(options));
}

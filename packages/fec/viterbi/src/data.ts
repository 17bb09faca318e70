export type Symbols = Int8Array | Int16Array | Int32Array;

/** What is taken with `sink_sop`. A setting whose port the core lacks has no effect. */
export interface PacketStart {
  /** `sel_code`; by default 0. */
  readonly codeSet?: number;
  /** `tb_length`; by default `traceback`. */
  readonly traceback?: number;
  /** `bm_init_state`; by default 0. */
  readonly state?: number;
  /** `bm_init_value`; by default 2^(metricBits - 1), which means certain. */
  readonly bias?: number;
  /** `state_node_sync`; by default 0. */
  readonly rotation?: number;
}

/** What is taken with `sink_eop`. Only `termination: terminated` heeds it. */
export interface PacketEnd {
  /** `tr_init_state`, with `tb_type` high. Absent means `tb_type` low, so state 0. */
  readonly state?: number;
}

/** What comes with a step besides its symbols. */
export interface Mark {
  /** Counts from the start of the chunk. */
  readonly step: number;
  readonly start?: PacketStart;
  readonly end?: PacketEnd;
  /** A pulse on `ber_clear` before this step, once the bits that earlier steps release have left. */
  readonly berClear?: boolean;
}

/** Some steps, as the sink's pins carry them. Misuse is marks that do not pair up. */
export interface ViterbiInput {
  /**
   * `config.fields` values a step: the fields of `rr` from the top. So a code's N symbols are the
   * last N, in the order of its polynomials, and TCM's unsigned metrics run from number 3 down to 0.
   */
  readonly symbols: Symbols;
  /** A flag for each of `symbols`, 1 where it is erased. Absent means that none is. */
  readonly erased?: Uint8Array;
  /** In order, and at most one for a step. A `continuous` core heeds no `end`. */
  readonly marks?: readonly Mark[];
  /** Asks for the output's `trace`, which is slow. */
  readonly trace?: boolean;
}

/** The status ports after a step, whether or not the core has them all. */
export interface MetricStatus {
  readonly normalizations: number;
  readonly bestmet: number;
  readonly bestadd: number;
}

/** The end of an output packet, with the status after its last step. */
export interface PacketReport extends MetricStatus {
  /** How many bits of this chunk come before the end. The next bit starts a packet. */
  readonly bits: number;
  /** Once the last bit is counted; 0 without the estimator. */
  readonly numerr: number;
}

/** The status ports over time. */
export interface Trace {
  /** After each pass through the trellis: none for a dropped step, more for a wrapped block. */
  readonly normalizations: Uint8Array;
  readonly bestmet: Int32Array;
  readonly bestadd: Uint8Array;
  /** After each of the chunk's bits. */
  readonly numerr: Uint32Array;
}

/** The bits of the `error` port. */
export const misuse = { outsidePacket: 1, startInPacket: 2, tooLong: 4, badSetting: 8 } as const;

export interface ViterbiOutput {
  /** One a byte, and in the end one for each step, the tail included. */
  readonly bits: Uint8Array;
  readonly ends: readonly PacketReport[];
  /** The count after the last bit so far; 0 without the estimator. */
  readonly numerr: number;
  /** The bits of `misuse` so far. */
  readonly error: number;
  readonly trace?: Trace;
}

/** These steps as one whole packet. */
export function asPacket(
  steps: Omit<ViterbiInput, 'marks'>,
  fields: number,
  start: PacketStart = {},
  end: PacketEnd = {},
): ViterbiInput {
  const last = steps.symbols.length / fields - 1;
  const ends = [
    { step: 0, start },
    { step: last, end },
  ];
  return { ...steps, marks: last === 0 ? [{ step: 0, start, end }] : ends };
}

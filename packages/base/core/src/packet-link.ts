/** Seeded packets. What is left out takes all that the link allows. */
export interface LinkTraffic {
  /** By default 1000. */
  readonly packets?: number;
  /** The least and the most bytes; by default, up to 256. Every length between comes in turn. */
  readonly lengths?: readonly [number, number];
  readonly ports?: readonly number[];
  readonly priorities?: readonly number[];
  /** The payload offered, as a share of the wire's rate. At 1, the default, it never waits. */
  readonly load?: number;
  /** Half of the packets go from the far end to the core. */
  readonly twoWay?: boolean;
  /** The share of packets that the writer marks as bad. */
  readonly aborts?: number;
}

/** A stretch of time, in clocks of the first domain from the start of traffic. */
export interface Outage {
  readonly at: number;
  readonly clocks: number;
  /** From one start to the next, if it recurs. */
  readonly every?: number;
}

export interface LinkFaults {
  readonly bitErrorRate?: number;
  /** Bit times between the earliest lane and the latest. */
  readonly skew?: number;
  /** How much faster the far end's clocks are. */
  readonly clockOffsetPpm?: number;
  readonly pull?: Outage & { readonly only?: 'forward' | 'reverse' };
  /** Every reader, or those that serve one port. */
  readonly stalledReader?: Outage & { readonly port?: number };
  /** Faults that only this kind of link has. */
  readonly own?: Readonly<Record<string, number>>;
}

export interface LinkTrial {
  readonly traffic?: LinkTraffic;
  readonly faults?: LinkFaults;
  /** The chance of an idle or a stall on each clock. */
  readonly stall?: number;
  readonly seed?: number;
  /** Decodes this much of the wire. `from` counts from reset; by default, where traffic starts. */
  readonly trace?: { readonly clocks: number; readonly from?: number };
}

export interface PacketCounts {
  readonly sent: number;
  /** Of those, marked as bad by the writer. */
  readonly aborted: number;
  /** Whole and unflagged, each counted once. */
  readonly delivered: number;
  /** Arrivals with the error flag. */
  readonly flagged: number;
  /** Sent, with no arrival of any kind in their place. */
  readonly lost: number;
  readonly duplicated: number;
  /** Delivered after a later packet of the same port and priority. */
  readonly outOfOrder: number;
  /** Arrivals with no error flag that were never sent so. */
  readonly corrupted: number;
}

/** Payload delivered, from the first word in to the last word out. */
export interface LinkThroughput {
  readonly bytesPerClock: number;
  readonly megabitsPerSecond: number;
  readonly shareOfWire: number;
}

/** Clocks from a packet's first word in to its first word out. */
export interface LinkLatency {
  readonly min: number;
  readonly mean: number;
  readonly max: number;
}

export interface FlowReport extends PacketCounts {
  readonly port: number;
  readonly priority: number;
  readonly reverse: boolean;
  readonly latency: LinkLatency | null;
  /** Whether its last packet was delivered, which shows that it got over any fault. */
  readonly endsWell: boolean;
}

export interface TraceLine {
  /** Of the first domain, from reset. */
  readonly clock: number;
  readonly wire: string;
  readonly text: string;
  /** How often it came in a row. */
  readonly times: number;
}

/** Clocks are those of the core's first domain. */
export interface LinkReport {
  readonly clockMhz: number;
  /** The clock from reset at which traffic started; null if the link never came up. */
  readonly upAt: number | null;
  /** The link stopped taking packets, so that not all were sent. */
  readonly hung: boolean;
  readonly packets: PacketCounts;
  readonly throughput: LinkThroughput;
  readonly reverseThroughput?: LinkThroughput;
  readonly latency: LinkLatency | null;
  /** Faults that were made, and flags that the two ends raised. */
  readonly counts: Readonly<Record<string, number>>;
  readonly flows: readonly FlowReport[];
  readonly trace?: readonly TraceLine[];
}

/** The core, a far end that matches it, and the wire between them, in RTL. */
export interface PacketLink<Config> {
  /** Throws a `Refusal` for traffic or a fault that does not apply. */
  drive(config: Config, trial: LinkTrial, onProgress?: (share: number) => void): LinkReport;
  /** What the core's timing bounds: the latency of lone short packets and the rate of long ones. */
  measure(config: Config, seed: number): { latency: number; beatsPerClock: number };
}

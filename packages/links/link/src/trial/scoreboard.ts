import type { FlowReport, LinkLatency, LinkReport, LinkThroughput, PacketCounts } from '@ip/core';
import { flowKey, type Flow, type Packet } from '../packet.js';
import { entryOf, Queue } from '../queue.js';
import { expectedOf, laneOf, tidied, type LinkShape } from '../shape.js';
import { digestOf, match, type Seen } from './matching.js';

interface Sent extends Seen {
  /** By design, nothing of it arrives. */
  readonly isDropped: boolean;
  readonly isAborted: boolean;
}

interface Ledger {
  readonly flow: Required<Flow>;
  readonly sent: Sent[];
  readonly arrivals: (Seen & { readonly last: number })[];
}

interface Tally {
  readonly report: FlowReport;
  readonly bytes: number;
  readonly from: number;
  readonly to: number;
}

const countNames = [
  'sent',
  'aborted',
  'delivered',
  'flagged',
  'lost',
  'duplicated',
  'outOfOrder',
  'corrupted',
] as const;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const least = (values: readonly number[]): number =>
  values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

function tally({ flow, sent: offered, arrivals }: Ledger): Tally {
  const entered = offered.filter(({ first }) => first < Infinity);
  const sent = entered.filter(({ isDropped }) => !isDropped);
  const { arrivalOf, ...counts } = match(sent, arrivals);
  const delivered = sent.flatMap((packet, index) => {
    const arrival = arrivals[arrivalOf[index]!];
    return arrival === undefined ? [] : [{ packet, arrival }];
  });

  const waits = delivered.map(({ packet, arrival }) => arrival.first - packet.first);
  const latency = { min: least(waits), mean: sum(waits) / waits.length, max: most(waits) };
  const lastGood = sent.findLastIndex(({ isBad }) => !isBad);
  return {
    report: {
      ...flow,
      sent: entered.length,
      aborted: entered.filter(({ isAborted }) => isAborted).length,
      delivered: delivered.length,
      ...counts,
      latency: waits.length > 0 ? latency : null,
      endsWell: entered.length === offered.length && (lastGood < 0 || arrivalOf[lastGood]! >= 0),
    },
    bytes: sum(delivered.map(({ packet }) => packet.length)),
    from: entered[0]?.first ?? Infinity,
    to: arrivals.at(-1)?.last ?? 0,
  };
}

function latencyOf(flows: readonly FlowReport[]): LinkLatency | null {
  const served = flows.flatMap(({ latency, delivered }) =>
    latency ? { ...latency, delivered } : [],
  );
  if (served.length === 0) return null;
  const total = sum(served.map(({ mean, delivered }) => mean * delivered));
  return {
    min: least(served.map(({ min }) => min)),
    mean: total / sum(served.map(({ delivered }) => delivered)),
    max: most(served.map(({ max }) => max)),
  };
}

type Score = Pick<LinkReport, 'packets' | 'throughput' | 'reverseThroughput' | 'latency' | 'flows'>;

/** Keeps a digest of each packet that is sent or arrives, and at the end compares the two. */
export class Scoreboard {
  private readonly ledgers = new Map<number, Ledger>();
  private readonly waiting: readonly Queue<Sent>[];

  constructor(private readonly shape: LinkShape) {
    this.waiting = shape.sources.map(() => new Queue());
  }

  offer(packet: Packet): void {
    const expected = expectedOf(this.shape, packet);
    const { data, error = false } = expected ?? packet;
    const sent = {
      digest: digestOf(data),
      length: packet.data.length,
      isBad: error,
      isAborted: packet.error === true,
      isDropped: expected === undefined,
      first: Infinity,
    };
    this.ledgerOf(packet).sent.push(sent);
    this.waiting[laneOf(this.shape.sources, packet)]!.push(sent);
  }

  /** The next packet of a source has started to enter. */
  enter(source: number, time: number): void {
    this.waiting[source]!.shift()!.first = time;
  }

  arrive(arrived: Packet, first: number, last: number): void {
    const packet = tidied(this.shape, arrived);
    const { data, error: isBad = false } = packet;
    const arrival = { digest: digestOf(data), length: data.length, isBad, first, last };
    this.ledgerOf(packet).arrivals.push(arrival);
  }

  score(): Score {
    const ledgers = [...this.ledgers].sort(([a], [b]) => a - b);
    const tallies = ledgers.map(([, ledger]) => tally(ledger));
    const flows = tallies.map(({ report }) => report);
    const totals = countNames.map((name) => [name, sum(flows.map((flow) => flow[name]))]);
    const reverse = tallies.filter(({ report }) => report.reverse);
    return {
      packets: Object.fromEntries(totals) as Record<keyof PacketCounts, number>,
      throughput: this.throughputOf(tallies.filter(({ report }) => !report.reverse)),
      ...(reverse.length > 0 && { reverseThroughput: this.throughputOf(reverse) }),
      latency: latencyOf(flows),
      flows,
    };
  }

  private throughputOf(tallies: readonly Tally[]): LinkThroughput {
    const { clockMhz, wireBytesPerClock } = this.shape;
    const bytes = sum(tallies.map((each) => each.bytes));
    const clocks = most(tallies.map(({ to }) => to)) - least(tallies.map(({ from }) => from));
    const bytesPerClock = bytes === 0 ? 0 : bytes / Math.max(1, clocks);
    return {
      bytesPerClock,
      megabitsPerSecond: 8 * bytesPerClock * clockMhz,
      shareOfWire: bytesPerClock / wireBytesPerClock,
    };
  }

  private ledgerOf({ port, priority = 0, reverse = false }: Flow): Ledger {
    const flow = { port, priority, reverse };
    return entryOf(this.ledgers, flowKey(flow), () => ({ flow, sent: [], arrivals: [] }));
  }
}

import { choice, flag, int, type Param, type ParamsOf } from '@ip/core';
import type { Direction, Layer, StatusMode } from './bus.js';
import { maxChannels, perChannel, type PerChannel } from './per-channel.js';

export type PortType = 'atlanticSlave' | 'atlanticMaster' | `l${2 | 3}${'Link' | 'Phy'}`;
export type Clocking = 'none' | 'aClock' | 'bClock';

type Bytes = 'threshold' | 'burst' | 'remoteBurst' | 'bThreshold' | 'bBurst' | 'bRemoteBurst';

export type SharedShape = Readonly<
  Record<Bytes | 'bWidth', Param<PerChannel<number | undefined>>> &
    Record<'fifoBytes' | 'bBaseAddress', Param<PerChannel<number>>> &
    Record<'bParity' | 'bFixedBurst' | 'bReset', Param<PerChannel<boolean>>> &
    Record<'parErrOnErr' | 'commonBClock' | 'fixedBurst', Param<boolean>> &
    Record<'channels' | 'baseAddress', Param<number>> & {
      direction: Param<Direction>;
      layer: Param<Layer>;
      width: Param<number | undefined>;
      packetAvailable: Param<StatusMode>;
      parity: Param<'none' | 'odd' | 'even'>;
      parityMode: Param<'passThrough' | 'flag'>;
      bType: Param<PerChannel<PortType>>;
      bClocking: Param<PerChannel<Clocking>>;
    }
>;

/** `level` and `sxMode` are parameters only of the core that has both levels. */
export type Params = ParamsOf<SharedShape> & {
  readonly level?: number;
  readonly sxMode?: 'normal' | 'always';
};

export const maxFifoBytes = 65_536;

const bytes = (doc: string, min = 1): Param<PerChannel<number | undefined>> =>
  perChannel(int({ min, max: maxFifoBytes, doc }));

/** The parameters of both cores. `bridges` are the POS-PHY ports that B may be. */
export function sharedParams(bridges: readonly PortType[]): SharedShape {
  return {
    direction: choice(['source', 'sink'], {
      default: 'source',
      doc: 'Whether A, the POS-PHY side, sends packets or takes them',
    }),
    layer: choice(['link', 'phy'], { default: 'link', doc: 'Which end of the bus A is' }),
    channels: int({
      min: 1,
      max: maxChannels,
      default: 1,
      doc: 'Ports on A. Each has a FIFO and a B interface of its own',
    }),
    width: int({
      min: 8,
      max: 32,
      doc: 'Bits of data on A: 8, 16 or 32. By default 16 on level 2 and 32 on level 3',
    }),
    packetAvailable: choice(['direct', 'directNoAddressing', 'polled', 'polledIgnoreStpa'], {
      default: 'direct',
      doc: 'How the PHY shows the state of its FIFOs on A',
    }),
    baseAddress: int({
      min: 0,
      max: 30,
      default: 0,
      doc: "Level 2: the address of A's first port",
    }),
    parity: choice(['none', 'odd', 'even'], { default: 'none', doc: 'Parity of every port' }),
    parityMode: choice(['passThrough', 'flag'], {
      default: 'passThrough',
      doc: "Whether an Atlantic source's par is parity, wrong where the input's was, or flags those words",
    }),
    parErrOnErr: flag({ default: false, doc: 'A parity error also marks its packet as bad' }),
    threshold: bytes(
      "Bytes of data, or of space, at which A's flag rises. By default 128, or half the FIFO",
    ),
    burst: bytes(
      "Bytes at which A's flag falls, and the most in one turn. By default 64, or the threshold",
    ),
    remoteBurst: bytes(
      'The most that the link sends on A once the PHY is full. By default 4 words',
    ),
    fixedBurst: flag({ default: false, doc: 'A sends whole bursts only, unless a packet ends' }),
    bType: perChannel(
      choice<PortType>(['atlanticSlave', 'atlanticMaster', ...bridges], {
        default: 'atlanticSlave',
        doc: 'What B is. A POS-PHY port makes a bridge',
      }),
    ),
    bWidth: perChannel(
      int({ min: 8, max: 64, doc: 'Bits of data on B: 8, 16, 32 or 64. By default as on A' }),
    ),
    bClocking: perChannel(
      choice(['none', 'aClock', 'bClock'], {
        default: 'aClock',
        doc: "No FIFO, a FIFO on A's clock, or a FIFO and a clock of B's own",
      }),
    ),
    commonBClock: flag({ default: false, doc: 'B ports with a clock of their own share one' }),
    bReset: perChannel(flag({ default: false, doc: "B on A's clock has a reset pin of its own" })),
    fifoBytes: perChannel(
      int({ min: 16, max: maxFifoBytes, default: 512, doc: 'A power of two, 16 words or more' }),
    ),
    bParity: perChannel(flag({ default: true, doc: 'B has parity if A has' })),
    bBaseAddress: perChannel(
      int({ min: 0, max: 30, default: 0, doc: 'The address of a level 2 port on B' }),
    ),
    bThreshold: bytes("As threshold, for B's flag"),
    bBurst: bytes("As burst, for B's flag"),
    bRemoteBurst: bytes('As remoteBurst, for B as a link source or an Atlantic master source', 0),
    bFixedBurst: perChannel(flag({ default: false, doc: 'As fixedBurst, for a POS-PHY B' })),
  };
}

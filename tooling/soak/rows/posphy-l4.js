const individual = { bufferMode: 'individual', numPorts: 10 };
const shortPackets = { lengths: [1, 128] };

/** DIP-4 finds every single error, but not all pairs, and one word of noise in 16 passes it. */
function recovers({ packets, flows }) {
  const harmed = packets.sent - packets.delivered;
  if (!flows.every(({ endsWell, sent }) => sent === 0 || endsWell)) return 'a port did not recover';
  if (packets.duplicated + packets.outOfOrder > 0) return 'packets were doubled or swapped';
  if (harmed === 0 || harmed > packets.sent / 20) return `${harmed} packets were harmed`;
  return packets.corrupted > harmed / 20 ? 'too many errors went unflagged' : undefined;
}

export default [
  { label: '64 bits, 256 shared ports', params: { numPorts: 256 }, trial: { stall: 0.3 } },
  {
    label: '128-bit transmitter, 10 buffers, a slow reader',
    params: { direction: 'tx', dataPathWidth: 128, ...individual, maxT: 4000 },
    trial: {
      stall: 0.1,
      traffic: shortPackets,
      faults: { stalledReader: { at: 1000, clocks: 3000, every: 10_000, port: 3 } },
    },
  },
  {
    label: '32 bits from 128, two calendars',
    params: {
      dataPathWidth: 32,
      farDataPathWidth: 128,
      numPorts: 8,
      runtimeProgrammable: true,
      asymmetricPorts: true,
      hitless: true,
    },
    trial: { stall: 0.2, traffic: shortPackets },
  },
  {
    label: '128 bits with bit errors, skew, offset and pulls',
    params: { dataPathWidth: 128, numPorts: 4, dpa: true, dip4Marking: 'pessimistic' },
    trial: {
      stall: 0.1,
      faults: {
        bitErrorRate: 1e-6,
        skew: 4,
        clockOffsetPpm: 200,
        pull: { at: 50_000, clocks: 200, every: 300_000 },
      },
    },
    problem: recovers,
  },
];

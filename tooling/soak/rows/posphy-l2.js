const eight = { channels: 8, parity: 'even' };
const polled = { ...eight, packetAvailable: 'polled' };
const clean = {
  stall: 0.3,
  traffic: { lengths: [1, 200] },
  faults: { stalledReader: { at: 1000, clocks: 700, every: 5000 } },
};

/** With these faults alone, nothing may pass unflagged. */
const problem = ({ packets, flows }) => {
  if (packets.corrupted > 0) return 'a packet was silently corrupted';
  return flows.some(({ endsWell }) => endsWell) ? undefined : 'the link did not recover';
};

export default [
  {
    label: 'polled link source with fixed bursts',
    params: { ...polled, fixedBurst: true, bWidth: [8, 16, 32, 64, 8, 16, 32, 64] },
    trial: clean,
  },
  {
    label: 'PHY sink without stpa',
    params: { ...eight, layer: 'phy', direction: 'sink', packetAvailable: 'polledIgnoreStpa' },
    trial: clean,
  },
  {
    label: 'polled PHY source, with B on its own clock',
    params: { ...polled, layer: 'phy', baseAddress: 23, bClocking: 'bClock', commonBClock: true },
    trial: clean,
  },
  {
    label: 'direct link sink with no FIFOs',
    params: { ...eight, direction: 'sink', bType: 'atlanticMaster', bClocking: 'none' },
    trial: clean,
  },
  {
    label: 'data errors and lost starts',
    params: { ...polled, direction: 'sink' },
    trial: { faults: { own: { dataErrors: 5000, lostStarts: 500 } } },
    problem,
  },
];

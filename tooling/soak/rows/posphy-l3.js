const eight = { channels: 8, parity: 'odd' };
const phySink = { layer: 'phy', direction: 'sink' };
const clean = {
  stall: 0.3,
  traffic: { lengths: [1, 300] },
  faults: { stalledReader: { at: 1000, clocks: 700, every: 5000 } },
};

/** With these faults alone, nothing may pass unflagged. */
const problem = ({ packets, flows }) => {
  if (packets.corrupted > 0) return 'a packet was silently corrupted';
  return flows.some(({ endsWell }) => endsWell) ? undefined : 'the link did not recover';
};

export default [
  {
    label: 'polled link source, every kind of Atlantic B',
    params: {
      ...eight,
      packetAvailable: 'polled',
      bType: [...Array(4).fill('atlanticSlave'), ...Array(4).fill('atlanticMaster')],
      bWidth: [8, 16, 32, 64, 8, 16, 32, 64],
      bClocking: ['aClock', 'bClock', 'aClock', 'bClock', 'bClock', 'aClock', 'none', 'none'],
    },
    trial: clean,
  },
  {
    label: 'PHY sink without stpa',
    params: { ...eight, ...phySink, packetAvailable: 'polledIgnoreStpa' },
    trial: clean,
  },
  {
    label: 'PHY source with fixed bursts',
    params: { ...eight, layer: 'phy', fixedBurst: true, sxMode: 'always' },
    trial: clean,
  },
  {
    label: 'link sink bridged to level 2',
    params: { channels: 4, direction: 'sink', bType: 'l2Phy', bWidth: 16, bClocking: 'bClock' },
    trial: clean,
  },
  {
    label: 'data errors and lost ends',
    params: { ...eight, ...phySink },
    trial: { faults: { own: { dataErrors: 5000, lostEnds: 500 } } },
    problem,
  },
];

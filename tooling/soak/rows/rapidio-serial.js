const wide = { lanes: 4, dataWidth: 64, baudMbaud: 2500 };
const traffic = { twoWay: true, lengths: [6, 272] };
const faults = {
  bitErrorRate: 1e-5,
  skew: 70,
  clockOffsetPpm: 200,
  pull: { at: 20_000, clocks: 500, every: 150_000 },
  stalledReader: { at: 5000, clocks: 3000, every: 70_000 },
};

/** A spoilt arrival is flagged, and comes again. */
function exactlyOnce({ packets, counts }) {
  const { sent, delivered, duplicated, outOfOrder, corrupted } = packets;
  if (counts.packet_not_accepted === 0) return 'no fault was met';
  const isExact = delivered === sent && duplicated + outOfOrder + corrupted === 0;
  return isExact ? undefined : 'not every packet arrived once and in order';
}

const faulty = (label, params, more = {}) => ({
  label: `${label} with bit errors, skew, offset, pulls and a stalled reader`,
  params,
  trial: { stall: 0.1, traffic, faults: { ...faults, ...more } },
  problem: exactlyOnce,
});

export default [
  { label: '1x', params: {}, trial: { stall: 0.3, traffic } },
  { label: '4x at 64 bits', params: wide, trial: { stall: 0.3, traffic } },
  faulty('1x', {}),
  faulty('4x at 32 bits', { lanes: 4 }, { clockOffsetPpm: -200 }),
  faulty('4x at 64 bits', wide, { pull: { ...faults.pull, only: 'forward' } }),
  faulty('4x on lane 2', wide, { own: { deadLanes: 1 } }),
];

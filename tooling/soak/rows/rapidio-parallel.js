const wide = { laneMbps: 1000, dpa: true, dataWidth: 64 };
const traffic = { twoWay: true, lengths: [6, 272] };
const faults = {
  bitErrorRate: 1e-5,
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
  label: `${label} with bit errors, offset, pulls and a stalled reader`,
  params,
  trial: { stall: 0.1, traffic, faults: { ...faults, ...more } },
  problem: exactlyOnce,
});

export default [
  { label: '32 bits', params: {}, trial: { stall: 0.3, traffic } },
  { label: '64 bits', params: wide, trial: { stall: 0.3, traffic } },
  faulty('32 bits, skewed,', { dpa: true }, { skew: 2, clockOffsetPpm: -200 }),
  faulty('64 bits, skewed,', wide, { skew: 2 }),
  faulty('32 bits, no dpa,', {}, { pull: { ...faults.pull, only: 'forward' } }),
];

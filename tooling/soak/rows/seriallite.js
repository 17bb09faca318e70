const reliable = {
  lanes: 2,
  regularPort: false,
  priorityPort: true,
  maxPriorityBytes: 256,
  priorityChannels: 16,
  priorityCrc: 32,
  retry: true,
  flowControl: true,
  backupPause: true,
  clockTolerancePpm: 300,
};

const faults = (clockOffsetPpm) => ({
  bitErrorRate: 1e-5,
  skew: 120,
  clockOffsetPpm,
  pull: { at: 5000, clocks: 300, every: 50_021 },
});

export default [
  {
    label: '3 lanes, both ports, both ways',
    params: {
      ...reliable,
      lanes: 3,
      maxPriorityBytes: 252,
      regularPort: true,
      regularChannels: 256,
    },
    trial: { stall: 0.3, traffic: { twoWay: true } },
  },
  {
    label: 'retry on 2 lanes, with bit errors, skew, a fast partner and pulls',
    params: reliable,
    trial: { stall: 0.1, traffic: { twoWay: true }, faults: faults(600) },
  },
  {
    label: 'retry on 4 lanes with CRC-16, the same with a slow partner',
    params: { ...reliable, lanes: 4, priorityCrc: 16, wireDelayNs: 500 },
    trial: { faults: faults(-600) },
  },
];

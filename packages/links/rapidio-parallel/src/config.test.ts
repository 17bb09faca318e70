import { driveLink } from '@ip/link';
import { describe, expect, it } from 'vitest';
import { figures } from './config.js';
import { rapidioParallel } from './index.js';

const figuresOf = (values) => figures(rapidioParallel.configure(values).config);

describe('the parameters', () => {
  it.each([
    [500, 32, [125, 250, 4]],
    [500, 64, [62.5, 250, 4]],
    [750, 64, [93.75, 375, 6]],
    [1000, 64, [125, 500, 8]],
  ])('give the clocks of %i Mbit/s on %i bits', (laneMbps, dataWidth, expected) => {
    const { coreMhz, ddrClockMhz, gbps, warnings } = figuresOf({ laneMbps, dataWidth, dpa: true });
    expect([coreMhz.value, ddrClockMhz.value, gbps.value]).toEqual(expected);
    expect(warnings).toBeUndefined();
  });

  it('warn of 750 Mbit/s without dpa', () => {
    expect(figuresOf({ laneMbps: 750, dataWidth: 64 }).warnings.value).toContain('dpa');
  });

  it.each([
    [{ laneMbps: 501 }, 'laneMbps is 501; above 500 it needs dataWidth 64'],
    [{ laneMbps: 751, dataWidth: 64 }, 'laneMbps is 751; above 750 it needs dpa'],
    [{ laneMbps: 349, dpa: true }, 'laneMbps is 349; dpa needs at least 350'],
    [{ rxThreshold1: 14 }, 'rxThreshold1 is 14; it must be at least 15'],
  ])('refuse %j', (values, message) => {
    expect(() => rapidioParallel.configure(values)).toThrow(message);
  });
});

describe('the link', () => {
  const core = rapidioParallel.configure({});

  it.each([4, 7, 274])('refuses a packet of %i bytes with its number and the limit', (length) => {
    const packets = [10, length].map((bytes) => ({ port: 0, data: new Uint8Array(bytes) }));
    expect(() => core.model().push(packets)).toThrow(
      `packet 2: it has ${length} bytes; this link takes 6 to 272 bytes, in multiples of 2`,
    );
  });

  it('refuses skew without dpa', () => {
    expect(() => driveLink(core, { faults: { skew: 1 } })).toThrow('only a port with dpa');
  });

  it('traces training, packets and their acknowledgements', () => {
    const traffic = { packets: 1, lengths: [10, 10], priorities: [2] };
    const { trace } = driveLink(core, { traffic, trace: { from: 0, clocks: 1400 } });
    const textsOf = (name) => trace.filter(({ wire }) => wire === name).map(({ text }) => text);
    expect(textsOf('tx').join('; ')).toMatch(
      /^not aligned; training pattern; .*idle; packet 0: priority 2, ftype \d+, 12 bytes; end-of-packet; idle$/,
    );
    expect(textsOf('rx').slice(-3)).toEqual(['idle', 'packet-accepted 0', 'idle']);
  });
});

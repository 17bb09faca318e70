import { describe, expect, it } from 'vitest';
import { gsmCode, Pins, smallCode } from './pins.testing.js';
import { statusLatency } from './timing.js';

const traceOf = (pins, packet) => pins.core.model().push({ ...packet, trace: true }).trace;

describe('the metric status', () => {
  it.each([
    ['parallel', 900, {}],
    ['hybrid', 150, { state: 9, bias: 40 }],
  ])('of a %s core follows every step', (architecture, steps, start) => {
    const pins = new Pins({ ...gsmCode, architecture });
    const packets = [pins.packet(steps, { start }), pins.packet(30)];
    const { clocks, taken } = pins.send(packets);
    const shown = taken.map((clock) => clocks[clock + statusLatency(pins.config)]);
    for (const port of ['normalizations', 'bestmet', 'bestadd']) {
      const expected = packets.flatMap((packet) => [...traceOf(pins, packet)[port]]);
      expect(shown.map((status) => status[port])).toEqual(expected);
    }
  });

  it('wraps its count in a long stream at full scale, which still decodes', () => {
    const pins = new Pins({ ...smallCode, softBits: 1 });
    const packet = pins.packet(1500, { ebN0Db: undefined, end: 'known' });
    const { bits, last } = pins.send([packet]);
    expect(bits).toEqual(packet.sent);
    // The start gives 8 and each step 2. The best metric is normalised to less than 16.
    expect((last.normalizations + 256) * 8 + last.bestmet).toBe(8 + 2 * 1500);
  });

  it.each(['parallel', 'hybrid'])(
    'of a %s tail-biting core covers the whole wrap',
    (architecture) => {
      const pins = new Pins({
        ...smallCode,
        architecture,
        termination: 'tailBiting',
        maxBlock: 24,
      });
      for (const steps of [2, 24]) {
        const packet = pins.packet(steps);
        const { normalizations, bestmet, bestadd } = pins.core.model().push(packet).ends[0];
        const { last } = pins.send([packet], { quiet: 1000 });
        expect(last).toMatchObject({ normalizations, bestmet, bestadd });
      }
    },
  );
});

describe('the error count', () => {
  const pins = new Pins({ ...smallCode, berEstimator: true, errorCountBits: 4 });

  it('shows each bit two clocks after it, saturates, and restarts with each packet', () => {
    const packets = [pins.packet(150), pins.packet(20)];
    const expected = packets.flatMap((packet) => [...traceOf(pins, packet).numerr]);
    const { clocks, left } = pins.send(packets);
    expect(left.map((clock) => clocks[clock + 2].numerr)).toEqual(expected);
    expect(expected.slice(140, 150)).toEqual(Array(10).fill(15));
    expect(clocks[left[150] + 1].numerr).toBe(15);
  });

  it('is cleared on any clock, even one that counts an error', () => {
    const packets = [pins.packet(60)];
    const { clocks, left } = pins.send(packets);
    const counting =
      left.find((clock, at) => at > 20 && clocks[clock + 2].numerr > clocks[clock + 1].numerr) + 1;
    const cleared = pins.send(packets, {
      pins: (clock) => ({ ber_clear: Number(clock === counting) }),
    });
    expect(cleared.clocks[counting].numerr).toBeGreaterThan(0);
    expect(cleared.clocks[counting + 1].numerr).toBe(0);
  });
});

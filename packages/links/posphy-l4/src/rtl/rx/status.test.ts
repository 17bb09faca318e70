import { range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { statusFrames } from '../../model/answers.testing.js';
import { statusFrame, StatusDecoder } from '../../model/index.js';
import { calendarWrites } from '../shared/register-map.js';
import { counting, Receiver, whole } from './receiver.testing.js';

const textOf = (words) => words.map((word) => word.toString(2).padStart(2, '0')).join(' ');
const plain = (ports, multiplier = 1) => ({ ports: range(ports), multiplier });

/** The status channel, once what was under way has left. */
const heard = (rx) =>
  textOf(
    rx
      .run(60)
      .forget()
      .run(320 / rx.c.words).status,
  );
const onlyFraming = expect.stringMatching(/^11( 11)+$/);

function expectFrames(rx, frame) {
  const text = Array.isArray(frame) ? textOf(frame) : frame;
  expect(heard(rx)).toContain(`${text} ${text}`);
}

function setStatus(rx, port, status) {
  rx.sim.poke({ ctl_ry_extstat_val: 1, ctl_ry_extstat_adr: port, ctl_ry_extstat: status });
  rx.run(1).sim.poke('ctl_ry_extstat_val', 0);
}

const made = {};
const receiver = (values) =>
  (made[JSON.stringify(values)] ??= new Receiver(values)).reset().start();

describe('status frames', () => {
  const byUser = {
    numPorts: 10,
    statusSource: 'user',
    safeExternalStatus: false,
    runtimeProgrammable: true,
  };
  const withPins = { ...byUser, programmableCalendarLength: true };

  it('are the known ones, as length and multiplier change under rsfrm', () => {
    const rx = receiver(withPins);
    for (const [ports, multiplier, statuses, , frame] of statusFrames.filter(([slots]) =>
      slots.every((port, slot) => port === slot),
    )) {
      rx.sim.poke('ctl_ry_rsfrm', 1);
      expect([heard(rx), rx.is('stat_ry_disabled')]).toEqual([onlyFraming, true]);
      rx.sim.poke({ ctl_ry_callen: ports.length, ctl_ry_calm: multiplier, ctl_ry_rsfrm: 0 });
      statuses.split(' ').forEach((status, port) => setStatus(rx, port, parseInt(status, 2)));
      expectFrames(rx, frame);
    }
  });

  it('finish before rsfrm stops them, while data flows on', () => {
    const rx = receiver(withPins).run(40).forget().run(31);
    rx.sim.poke('ctl_ry_rsfrm', 1);
    const frame = textOf(statusFrame(plain(10), () => 2));
    rx.sendBursts([whole(0, counting(1))]).run(40);
    expect([textOf(rx.status), rx.packets]).toEqual([
      expect.stringMatching(`${frame}( 11)+$`),
      { 0: ['01'] },
    ]);
  });

  it("hold the user's table, which starts satisfied, or the fill level without override", () => {
    const rx = receiver(withPins);
    for (const [port, status] of [
      [9, 1],
      [2, 0],
      [4, 3],
      [16, 0],
      [255, 1],
    ])
      setStatus(rx, port, status);
    expectFrames(
      rx,
      statusFrame(plain(10), (port) => ({ 2: 0, 9: 1 })[port] ?? 2),
    );
    rx.sim.poke('ctl_ry_fifostatoverride', 0);
    expectFrames(
      rx,
      statusFrame(plain(10), () => 0),
    );
  });

  it('have one parity inverted for a pulse in its slot, and none for one elsewhere', () => {
    const rx = receiver(withPins);
    const badFrames = (isInSlot) => {
      let hasPulsed = false;
      rx.run(60)
        .forget()
        .run(60)
        .run(100, (rising) => {
          if (!rising.includes('rxsys_clk')) return;
          const pulses = !hasPulsed && rx.is('stat_ry_dip2state') === isInSlot;
          rx.sim.poke('ctl_ry_dip2err_ins', pulses);
          hasPulsed ||= pulses;
        });
      const decoder = new StatusDecoder([plain(10)], { good: 1, bad: 4 });
      return rx.status.slice(rx.status.indexOf(3)).filter((word) => decoder.push(word).hasBadParity)
        .length;
    };
    expect([badFrames(false), badFrames(true)]).toEqual([0, 1]);
  });

  it('come from calendars in RAM, which switch between two frames', () => {
    const rx = receiver({ ...byUser, numPorts: 4, asymmetricPorts: true, hitless: true });
    expect([heard(rx), rx.access(0), rx.access(1)]).toEqual([onlyFraming, 0x2001, 0x22]);
    [0, 2, 1, 0].forEach((status, port) => setStatus(rx, port, status));
    for (const [address, data] of calendarWrites([[0, 3, 2, 3, 1], [0]])) rx.access(address, data);
    const [first, second] = ['11 01 00 00 01 00 10 01', '11 10 10 01 00 01'];
    expectFrames(rx, first);

    const rewrites = [
      [5, 3],
      ...[1, 2, 3].flatMap((port, slot) => [
        [6, slot],
        [8, port],
      ]),
    ];
    for (const [address, data] of [...rewrites, [1, 5]]) rx.access(address, data);
    expect(textOf(rx.run(100).status)).toMatch(RegExp(`^.{0,24}(${first} )+(${second} )+.{0,18}$`));
    expect([rx.access(1), rx.is('stat_ry_calsel'), rx.access(8)]).toEqual([0xd, true, 3]);

    rx.access(1, 0);
    expectFrames(rx, '11 00 00 01 00 10 00');
  });
});

describe('status', () => {
  const marks = { bufferSize: 1024, almostEmpty: 256, almostFull: 768 };
  const fill = (rx, port, bytes) => rx.sendBursts([whole(port, counting(bytes))]);

  it.each([false, true])("follows each buffer's fill, with pins %s", (runtimeProgrammable) => {
    const rx = receiver({ ...marks, numPorts: 2, bufferMode: 'individual', runtimeProgrammable });
    rx.isReading[1] = false;
    for (const [more, status] of [
      [256, 0],
      [1, 1],
      [504, 1],
      [1, 2],
    ]) {
      expectFrames(
        fill(rx, 1, more),
        statusFrame(plain(2), (port) => port * status),
      );
    }
  });

  it("is the fuller of the user's and the shared buffer's", () => {
    const rx = receiver({ ...marks, numPorts: 3, statusSource: 'user', calendarMultiplier: 2 });
    range(3).forEach((port) => setStatus(rx, port, port));
    rx.isReading[0] = false;
    for (const [level, more] of [1, 400, 400].entries()) {
      expectFrames(
        fill(rx, 0, more),
        statusFrame(plain(3, 2), (port) => Math.max(port, level)),
      );
    }
  });

  it.each([
    [32, 'falling', 0],
    [64, 'programmable', 0],
    [64, 'programmable', 1],
    [128, 'rising', 1],
  ])(
    'of %i bits changes on the %s edge of a clock of 8 words, to %i',
    (dataPathWidth, statusEdge, level) => {
      const rx = receiver({ dataPathWidth, statusEdge });
      if (statusEdge === 'programmable') rx.sim.poke('ctl_rs_statedge', level);
      const halves = rx
        .run(60)
        .forget()
        .run(160 / rx.c.words).statusClock;
      const edges = halves.flatMap((half, at) =>
        at > 0 && half.level === level && halves[at - 1].level !== level ? [at] : [],
      );
      const changes = halves.flatMap((half, at) =>
        at > 0 && half.rstat !== halves[at - 1].rstat ? [at] : [],
      );
      expect(new Set(edges.slice(1).map((at, index) => at - edges[index]))).toEqual(
        new Set([16 / rx.c.words]),
      );
      expect([changes.length > 10, changes.every((at) => edges.includes(at))]).toEqual([
        true,
        true,
      ]);
    },
  );

  it('leaves within 320 bytes of the bus, even at the slowest clock that is allowed', () => {
    const rx = new Receiver(
      { dataPathWidth: 128, statusSource: 'user', calendarMultiplier: 200 },
      { ratio: 1.01 },
    )
      .start()
      .run(60);
    setStatus(rx.forget(), 0, 1);
    expect(16 * rx.run(400).status.indexOf(1)).toBeLessThanOrEqual(320);
    expect([rx.status.includes(1), rx.flags]).toEqual([true, []]);
  });

  it('is flagged and stopped when the system clock is too slow for it', () => {
    const rx = new Receiver(
      { dataPathWidth: 128, calendarMultiplier: 200 },
      { ratio: 0.5 },
    ).start();
    expect([textOf(rx.run(300).status), rx.flags]).toEqual([
      expect.stringMatching(/00( 11){8}/),
      ['err_ry_stat_fifo'],
    ]);
  });
});

import { range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { counting, End, exchange, Scripted } from './rig.testing.js';

const reliable = { regularPort: false, priorityPort: true, priorityCrc: 16, retry: true };
const numbers = (end) =>
  end
    .sent('packet')
    .map(({ sequence }) => sequence)
    .join(' ');
const replies = (end) =>
  end
    .sent('ack', 'nack')
    .map(({ kind, value }) => `${kind}${value}`)
    .join(' ');

function having(packets, values = {}) {
  const end = new Scripted({ ...reliable, retryMargin: 200, ...values });
  range(packets).forEach((n) => end.write('th', counting(1, n)));
  end.idle(60);
  return end;
}

describe('a transmitter with retry', () => {
  it('stalls with 8 unacknowledged, and frees one for each ACK', () => {
    const end = having(12);
    expect([numbers(end), end.peek('thdav')]).toEqual(['0 1 2 3 4 5 6 7', 0]);
    for (const number of [12, 0, 1, 0]) end.say('ack', number);
    end.idle(40);
    expect(numbers(end)).toBe('0 1 2 3 4 5 6 7 8 9');
  });

  it.each([
    [
      'a NACK',
      [
        ['ack', 0],
        ['nack', 1],
      ],
    ],
    [
      'ACKs out of order, once',
      [
        ['ack', 0],
        ['ack', 2],
        ['ack', 3],
      ],
    ],
  ])('resends from the oldest after %s', (_, messages) => {
    const end = having(4);
    for (const message of messages) {
      end.say(...message);
      end.idle(20);
    }
    end.idle(40);
    expect(numbers(end)).toBe('0 1 2 3 1 2 3');
  });

  it('resends on a time-out, gives up at the third, and resends after retraining', () => {
    const end = having(1, { retryMargin: 0 });
    end.idle(4 * end.c.timeOut);
    const [first, second] = end.sent('start').map(({ clock }) => clock);
    expect(second - first - end.c.timeOut).toBeOneOf([3, 4, 5]);
    expect([numbers(end), end.linkErrors]).toEqual(['0 0 0', 1]);
    end.train(10, 1);
    end.idle(30);
    expect(numbers(end)).toBe('0 0 0 0');
  });

  it('ignores an ACK whose CRC fails', () => {
    const end = having(9);
    end.feed([end.rows.message('ack', 0)[0], end.rows.message('nack', 0)[1]]);
    end.idle(40);
    expect([numbers(end), end.dataErrors]).toEqual(['0 1 2 3 4 5 6 7', 1]);
  });

  it('counts only time-outs that come in a row', () => {
    const end = having(0, { retryMargin: 0 });
    for (const number of range(3)) {
      end.write('th', counting(1));
      end.idle(end.c.timeOut + 25);
      end.say('ack', number);
    }
    end.idle(30);
    expect([numbers(end), end.linkErrors]).toEqual(['0 0 1 1 2 2', 0]);
  });

  it('keeps the buffer of a packet that is acknowledged while it is being resent', () => {
    const end = having(0, { flowControl: true });
    range(9).forEach((n) => end.write('th', counting(16, 16 * n)));
    end.idle(110);
    end.say('nack', 0);
    end.idle(3);
    end.say('pause', 15);
    end.say('ack', 0);
    end.idle(70);
    const copies = end.sent('packet').filter(({ sequence }) => sequence === 0);
    expect(copies).toMatchObject([{ data: counting(16) }, { data: counting(16) }]);
  });

  it('does not time out while it is paused in mid-packet', () => {
    const end = having(0, { flowControl: true, retryMargin: 0 });
    end.say('pause', 255);
    end.idle(2);
    end.write('th', counting(10));
    end.idle(560);
    expect([numbers(end), end.linkErrors]).toEqual(['0', 0]);
  });

  it('gives an aborted packet no number', () => {
    const end = having(0);
    end.write('th', counting(4), { err: true });
    end.write('th', counting(1, 9));
    end.idle(30);
    expect(end.sent('packet')).toMatchObject([{ sequence: 0, data: counting(1, 9) }]);
  });
});

describe('a receiver with retry', () => {
  it.each([
    ['good packets', [0, 1], 'ack0 ack1', '0:00 0:01'],
    ['a gap, with one NACK', [0, 2, 8, 1, 3], 'ack0 nack1 ack1 nack2', '0:00 0:01'],
    ['damage', [0, -1, 2, 1], 'ack0 nack1 ack1', '0:00 0:01'],
    ['duplicates', [0, 1, 0, 10, 2], 'ack0 ack1 ack0 ack10 ack2', '0:00 0:01 0:02'],
  ])('answers %s', (_, sequences, answers, delivered) => {
    const end = having(0);
    for (const each of sequences) {
      const sequence = Math.abs(each);
      end.send('priority', counting(1, sequence), { sequence }, each < 0 ? { 1: 4 } : {});
    }
    end.idle(40);
    expect([replies(end), end.packets('rh')]).toEqual([answers, delivered]);
  });

  it('answers while it is paused', () => {
    const end = having(0, { flowControl: true });
    end.say('pause', 255);
    end.send('priority', counting(1));
    end.idle(40);
    expect(replies(end)).toBe('ack0');
  });
});

describe('two ends with retry', () => {
  const list = (from, count) =>
    range(count)
      .map((n) => `0:${(16 + from + n).toString(16)}`)
      .join(' ');
  const write = (end, from, count) =>
    range(count).forEach((n) => end.write('th', counting(1, 16 + from + n)));

  function afterTraffic() {
    const [a, b] = [new End(reliable), new End(reliable)];
    write(a, 0, 5);
    write(b, 0, 11);
    exchange(a, b, 300);
    return [a, b];
  }

  it('deliver once what arrived but was not acknowledged before a retraining', () => {
    const [a, b] = afterTraffic();
    write(a, 5, 12);
    exchange(a, b, 15);
    exchange(a, b, 150, { isCut: true });
    expect([a.isUp, b.isUp, b.words.rh.length > 5]).toEqual([false, false, true]);
    exchange(a, b, 300);
    expect(b.packets('rh')).toBe(list(0, 17));
  });

  it('find their numbers again after one is reset', () => {
    const [a, b] = afterTraffic();
    a.sim.reset();
    write(a, 5, 3);
    write(b, 11, 3);
    exchange(a, b, 300);
    expect([a.packets('rh'), b.packets('rh'), b.linkErrors]).toEqual([list(0, 14), list(0, 8), 1]);
  });

  it('go on in order after a reset in mid-traffic', () => {
    const [a, b] = afterTraffic();
    write(a, 5, 30);
    write(b, 11, 30);
    exchange(a, b, 31);
    const taken = 35 - a.toWrite.th.length;
    a.sim.reset();
    exchange(a, b, 500);

    // The end that was reset may read a packet twice, and loses only what it had yet to deliver.
    expect([...new Set(a.packets('rh').split(' '))].join(' ')).toBe(list(0, 41));
    const before = b.words.rh.length - (35 - taken);
    expect(before).toBeLessThanOrEqual(taken);
    expect(b.packets('rh')).toBe(`${list(0, before)} ${list(taken, 35 - taken)}`);
  });

  it('deliver once if a transceiver unlocks in mid-traffic', () => {
    const [a, b] = afterTraffic();
    write(a, 5, 30);
    write(b, 11, 30);
    exchange(a, b, 31);
    b.sim.poke('transceiver_locked', false);
    exchange(a, b, 1);
    b.sim.poke('transceiver_locked', true);
    exchange(a, b, 500);
    expect([a.packets('rh'), b.packets('rh'), b.linkErrors]).toEqual([list(0, 41), list(0, 35), 1]);
  });

  it('do not come up until the reset has been heard of', () => {
    const end = having(0);
    end.sim.reset();
    end.idle(3);
    end.train(40, 0b001);
    // The bit is set in these, but their CRC is that of a sequence without it.
    for (const count of range(12)) {
      end.feed(end.rows.training(count, 0b101).with(3, end.rows.training(count, 0b001)[3]));
    }
    expect(end.isUp).toBe(false);
    end.train(20, 0b101);
    expect(end.isUp).toBe(true);
  });
});

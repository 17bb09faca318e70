import { avalonSink, avalonSource } from '@ip/avalon';
import { captureAvalonSt, feedAvalonSt, packetRows, packetsOf, receive, send } from '@ip/avalon';
import { simulateHarness } from '@ip/bench';
import { fifo, streamOf } from '@ip/blocks';
import { range } from '@ip/common';
import { defineModule, uint } from '@ip/hdl';
import { controlPacket, fieldOf, streamOptions, videoPacket } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { wireUp } from '../../video/src/system.testing.js';
import { framesIn, runBoth } from '../../video/src/video.testing.js';
import { videoPlaneSequencer } from './index.js';

const configure = (values) => videoPlaneSequencer.configure(values);
const video = (port, ...planes) => ({
  ...videoPacket(planes.map((each) => Uint8Array.from(each))),
  port,
});
const user = (port, type, symbols = []) => ({ kind: 'other', type, symbols, port });
const planesIn = (results, port) =>
  framesIn(results, port).map((planes) => planes.map((plane) => [...plane]));
const kindsIn = (results, port) =>
  results.filter((each) => each.port === port).map(({ kind, type }) => type ?? kind);

describe('the plane sequencer', () => {
  it('gives the known beats from three planes in sequence to three in parallel', () => {
    const core = configure({});
    const [input, output] = [core.config.links.inputs, core.config.links.outputs].map(([link]) =>
      streamOptions(link.format),
    );
    const packets = [
      [15, 0, 2, 8, 0, 0, 1, 14, 0, 3],
      [0, 1, 2, 3, 4, 5, 6],
      [1, 10, 11, 12, 13],
    ];
    const { sent } = simulateHarness(
      {
        dut: core.module(),
        quietClocks: 30,
        stall: 0.3,
        connect(h, dut) {
          feedAvalonSt(h, 'given', dut.din0);
          captureAvalonSt(h, 'sent', dut.dout0);
        },
      },
      {
        given: packetRows(
          input,
          packets.map((symbols) => ({ symbols })),
        ),
      },
    );
    const beats = packetsOf({ ...output, symbolsPerBeat: 1 }, sent).map(({ symbols }) =>
      symbols.map(Number),
    );
    expect(beats).toEqual([
      [15, 524800, 65536, 196622],
      [0, 197121, 394500],
      [1, 789258, 13],
    ]);
  });

  it('reorders, drops and repeats planes, and pads a last pattern', async () => {
    const core = configure({ din0: ['A+B', 'C+D'], dout0: ['D', 'A', 'A'] });
    const results = await runBoth(core, [video(0, [1, 5], [2, 6], [3], [4])]);
    expect(planesIn(results, 0)).toEqual([
      [
        [4, 0],
        [1, 5],
        [1, 5],
      ],
    ]);
  });

  it('joins two inputs up to the first end of packet, and drains the other', async () => {
    const core = configure({ din0: ['Y'], din1: ['C'], dout0: ['C+Y'] });
    const results = await runBoth(core, [
      ...[[1, 2, 3], [4], [], [7, 8]].map((plane) => video(0, plane)),
      ...[[11], [14, 15, 16], [9], [17, 18]].map((plane) => video(1, plane)),
    ]);
    expect(planesIn(results, 0)).toEqual([
      [[11], [1]],
      [[14], [4]],
      [[], []],
      [
        [17, 18],
        [7, 8],
      ],
    ]);
  });

  it('splits planes to either output, both or neither, under heavy stalls', async () => {
    const core = configure({ din0: ['A+B+C+D'], dout0: ['A', 'B'], dout1: ['C+B'] });
    const [a, b, c, d] = range(4).map((plane) => range(40).map((at) => 60 * plane + at));
    const events = [user(0, 3, [1, 2, 3, 4]), video(0, a, b, c, d)];
    const results = await runBoth(core, events, { stall: 0.7 });
    expect([planesIn(results, 0), planesIn(results, 1)]).toEqual([[[a, b]], [[c, b]]]);
    expect(results.filter(({ type }) => type === 3)).toEqual(
      [0, 1].map((port) => user(port, 3, [1, 2, 3, 4])),
    );
  });

  it.each([
    ['din0', [1, 'video']],
    ['din1', [2, 'video']],
    ['both', [2, 1, 'video']],
  ])('takes other packets from %s', async (choice, kinds) => {
    const patterns = { din0: ['Y'], din1: ['C'], dout0: ['C+Y'], dout1: ['Y'] };
    const core = configure({ ...patterns, packetsFrom: [choice, 'din1'] });
    const results = await runBoth(core, [user(0, 1), video(0, [1]), user(1, 2), video(1, [2])]);
    expect([kindsIn(results, 0), kindsIn(results, 1)]).toEqual([kinds, [2, 'video']]);
  });

  it('parts Cb from Cr with two pixels, and halves the width on one output', async () => {
    const core = configure(videoPlaneSequencer.preset('split-422'));
    const size = { width: 0x1356, height: 0x777 };
    const results = await runBoth(core, [controlPacket(size), video(0, [1], [2], [3], [4])]);
    expect([planesIn(results, 0), planesIn(results, 1)]).toEqual([[[[2], [4]]], [[[1], [3]]]]);
    expect(
      results.filter(({ kind }) => kind !== 'video').map((packet) => fieldOf(packet, 1)),
    ).toEqual([0x1356, 0x9ab].map((width) => ({ ...size, width, interlace: 3 })));
  });

  it.each([
    [{ dout0: ['B+Q'] }, 'dout0', 'no input has a plane Q; there are B, G, R'],
    [{ din1: ['G'] }, 'din1', 'G is in din0 too'],
    [{ din0: ['B', 'G', 'R', 'G'] }, 'din0', 'needs twoPixels'],
    [{ dout0: ['B+G', 'R'] }, 'dout0', 'found beats of 2, 1 planes'],
    [{ dout0: ['B+'] }, 'dout0', 'is no name for a plane'],
    [{ packetsFrom: 'both' }, 'packetsFrom', 'there is no din1'],
    [{ halveWidth: [true, false] }, 'halveWidth', 'there is no dout1'],
  ])('refuses %j', (values, name, message) => {
    expect(() => configure(values)).toThrow(new RegExp(`${name}.*${message}`));
  });
});

describe('a split, a delay in one branch and a join', () => {
  const lag = 12;

  /** Holds each beat back until `lag` more have come, or a video packet's end, as a filter does. */
  function throughLag(m, from, to) {
    const arriving = receive(m, 'branch', from);
    const { output, level } = fifo(m, 'lag', arriving, { depth: 2 * lag });
    const ends = m.reg('ends', uint(4), { reset: 0 });
    const [enters, leaves] = [arriving, output].map((each) => each.fire.and(each.payload.eop).bits);
    ends.next(ends.addWrap(enters.extend(4)).subWrap(leaves.extend(4)));
    const isDue = level.gt(lag).or(ends.ne(0));
    const late = streamOf(m, 'late', { valid: output.valid.and(isDue), payload: output.payload });
    output.ready.set(late.ready.and(isDue));
    send(m, 'delayed', to, late);
  }

  function run(outputFifoDepth) {
    const split = configure({ din0: ['A', 'B'], dout0: ['A'], dout1: ['B'], outputFifoDepth });
    const join = configure({ din0: ['A'], din1: ['B'], dout0: ['B', 'A'] });
    const link = streamOptions(join.config.links.outputs[0].format);
    const dut = defineModule({
      name: 'system',
      ports: () => ({ din: avalonSink(link), dout: avalonSource(link) }),
      rtl(m, io) {
        const first = m.instance('split', split.module('split'), undefined, { main: m.domain });
        const second = m.instance('join', join.module('joiner'), undefined, { main: m.domain });
        wireUp(io.din, first.din0);
        wireUp(first.dout0, second.din0);
        throughLag(m, first.dout1, second.din1);
        wireUp(second.dout0, io.dout);
      },
    });
    const connect = (h, { din, dout }) => {
      feedAvalonSt(h, 'given', din);
      captureAvalonSt(h, 'sent', dout);
    };
    const given = packetRows(link, [{ symbols: range(81) }, { symbols: range(81) }]);
    const { sent } = simulateHarness({ dut, connect, quietClocks: 80, stall: 0.2 }, { given });
    return packetsOf(link, sent).map(({ symbols }) => symbols.map(Number));
  }

  it('hangs with no FIFO, and runs with one', () => {
    expect(() => run(1)).toThrow('stopped taking input');
    const swapped = [0, ...range(80).map((at) => (at ^ 1) + 1)];
    expect(run(lag + 4)).toEqual([swapped, swapped]);
  });
});

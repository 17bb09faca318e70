import { expect, it } from 'vitest';
import { viterbi } from '../index.js';
import { gsmCode, Pins } from './pins.testing.js';

const widthsOf = (params) =>
  Object.fromEntries(viterbi.configure(params).ports.map(({ name, width }) => [name, width]));

const always = { clk: 1, reset: 1, error: 4, source_val: 1, source_rdy: 1 };
const sink = { sink_val: 1, sink_rdy: 1, sink_sop: 1, sink_eop: 1 };
const buses = { rr: 6, eras_sym: 2, sel_code: 1, decbit: 1, normalizations: 8 };
const packets = { source_sop: 1, source_eop: 1, tb_length: 6, tb_type: 1, tr_init_state: 6 };
const full = { ...gsmCode, architecture: 'hybrid', berEstimator: true, nodeSync: true };

it('has the ports that its parameters call for', () => {
  const least = { ...always, ...sink, ...buses };
  expect(widthsOf({ optimization: 'continuous' })).toEqual(least);
  expect(widthsOf({ bestStateFinder: false })).toEqual({ ...least, ...packets });
  expect(widthsOf({})).toEqual({ ...least, ...packets, bestmet: 8, bestadd: 6 });
  const extras = {
    bm_init_state: 4,
    bm_init_value: 8,
    state_node_sync: 1,
    ber_clear: 1,
    numerr: 16,
  };
  expect(widthsOf(full)).toMatchObject(extras);
});

it('packs its buses in a fixed order', () => {
  const params = { ...full, codeSets: [gsmCode, { ...gsmCode, polynomials: ['23', '35'] }] };
  delete params.constraintLength;
  delete params.polynomials;
  const [apart, packed] = [new Pins(params), new Pins({ ...params, packedPorts: true })];
  const widths = widthsOf(params);
  const join = (order, values) =>
    order.split(' ').reduce((word, pin) => word * 2 ** widths[pin] + Number(values[pin]), 0);
  const sinkOrder =
    'state_node_sync ber_clear sel_code tb_type tb_length tr_init_state bm_init_state bm_init_value eras_sym rr';

  const start = { codeSet: 1, rotation: 1, traceback: 9, state: 6, bias: 77 };
  const words = apart.wordsOf(apart.packet(50, { start, end: { state: 11 } }), apart.packet(20));
  words[7].eras_sym = 2;
  const { clocks } = apart.run(words);
  const joined = packed.run(
    words.map(({ sink_sop, sink_eop, ...word }) => ({
      sink_sop,
      sink_eop,
      sink_data: join(sinkOrder, word),
    })),
  );
  expect(joined.left).toHaveLength(70);
  expect(joined.clocks.map((clock) => clock.out_data)).toEqual(
    clocks.map((clock) => join('numerr bestadd bestmet normalizations decbit', clock)),
  );
});

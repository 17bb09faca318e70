import { lintVerilog } from '@ip/eda';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import {
  bool,
  defineBlackBox,
  defineModule,
  elaborate,
  emitVerilog,
  input,
  mux,
  output,
  reg,
  select,
  sint,
  struct,
  uint,
} from '../index.js';

const accumulator = defineModule({
  name: 'accumulator',
  doc: 'Adds up its input.',
  ports: (width) => ({ add: input(bool), value: input(sint(width)), total: output(sint(width)) }),
  rtl(m, io, width) {
    const { running } = m.regs({ running: reg(sint(width), { reset: 0 }) });
    m.when(io.add, () => running.next(running.add(io.value).saturate(width)));
    io.total.set(running);
  },
});

const pair = struct({ low: sint(4), high: sint(4) });

const example = defineModule({
  name: 'example',
  domains: () => ({
    main: { clock: 'clk', reset: { name: 'reset_n', activeLow: true, async: true } },
  }),
  ports: () => ({
    go: input(bool),
    operands: input(pair),
    index: input(uint(3)),
    result: output(sint(8)),
  }),
  rtl(m, { go, operands, index, result }) {
    const state = m.fsm('state', ['idle', 'busy', 'done']);
    m.switch(state, {
      idle: () => m.when(go, () => state.next('busy')),
      busy: () => state.next('done'),
      done: () => state.next('idle'),
    });

    const product = m.delay('product', operands.low.mul(operands.high));
    const totals = [8, 8, 6].map((width, lane) => {
      const lanePorts = m.instance(`lane${lane}`, accumulator, width);
      lanePorts.add.set(state.eq('busy'));
      lanePorts.value.set(product.shr(lane).resize(width));
      return lanePorts.total.extend(8);
    });

    const history = m.memory('history', { type: sint(8), depth: 6, initial: [-1, 2] });
    m.when(go, () => history.write({ address: index, data: product }));
    const earlier = history.read({ address: index, duringWrite: 'old' });
    result.set(mux(state.eq('done'), select(index.slice(1, 0), totals), earlier));
  },
});

const textOf = (definition, options = {}) =>
  emitVerilog(elaborate(definition), options)
    .map(({ text }) => text)
    .join('\n');

describe('emitted Verilog', () => {
  it('keeps the names and the shape of the source', () => {
    expect(emitVerilog(elaborate(example))[0].text).toMatchInlineSnapshot(`
      "\`default_nettype none

      module example (
        input  wire       clk,
        input  wire       reset_n,
        input  wire       go,
        input  wire [7:0] operands,
        input  wire [2:0] index,
        output wire [7:0] result
      );

        localparam [1:0] BUSY = 2'd1;
        localparam [1:0] DONE = 2'd2;
        localparam [1:0] IDLE = 2'd0;

        reg [7:0] history [0:5];
        reg [1:0] state;
        reg [7:0] product;
        reg [7:0] history_read;
        wire [7:0] lane0_total;
        wire [7:0] lane1_total;
        wire [5:0] lane2_total;

        integer history_index;
        initial begin
          history[0] = 8'd255;
          history[1] = 8'd2;
          for (history_index = 2; history_index < 6; history_index = history_index + 1)
              history[history_index] = 8'd0;
        end

        always @(posedge clk) begin
          if (go) history[index] <= product;
        end

        always @(posedge clk or negedge reset_n) begin
          if (!reset_n) begin
            state <= IDLE;
          end else begin
            if ((state == IDLE) && go) state <= BUSY;
            if (state == BUSY) state <= DONE;
            if (state == DONE) state <= IDLE;
          end
        end

        always @(posedge clk) begin
          product <= $signed(operands[3:0]) * $signed(operands[7:4]);
        end

        always @(posedge clk) begin
          history_read <= history[index];
        end

        example_ipc_accumulator lane0 (
          .clk(clk),
          .reset_n(reset_n),
          .add(state == BUSY),
          .value(product),
          .total(lane0_total)
        );

        example_ipc_accumulator lane1 (
          .clk(clk),
          .reset_n(reset_n),
          .add(state == BUSY),
          .value({product[7], product[7:1]}),
          .total(lane1_total)
        );

        example_ipc_accumulator_2 lane2 (
          .clk(clk),
          .reset_n(reset_n),
          .add(state == BUSY),
          .value(product[7:2]),
          .total(lane2_total)
        );

        wire [7:0] result_options [0:3];
        assign result_options[0] = lane0_total;
        assign result_options[1] = lane1_total;
        assign result_options[2] = {{2{lane2_total[5]}}, lane2_total};
        assign result_options[3] = {{2{lane2_total[5]}}, lane2_total};
        assign result = state == DONE ? result_options[index[1:0]] : history_read;

      endmodule

      \`default_nettype wire
      "
    `);
  });

  it('has one module for each distinct instance, prefixed by the top', () => {
    const names = emitVerilog(elaborate(example), { name: 'mine' }).map(({ name }) => name);
    expect(names.sort()).toEqual(['mine.v', 'mine_ipc_accumulator.v', 'mine_ipc_accumulator_2.v']);
  });

  it.skipIf(lacks('verilator'))('passes lint', async () => {
    expect(await lintVerilog(emitVerilog(elaborate(example)), 'example')).toEqual([]);
  });

  it('writes a synchronous reset last, and repairs inner names', () => {
    const counter = defineModule({
      name: 'counter',
      ports: () => ({ count: output(uint(4)) }),
      rtl(m, io) {
        const regs = m.regs({
          begin: reg(uint(4), { reset: 0 }),
          Count: reg(uint(4), { attributes: { keep: 'true' } }),
        });
        regs.begin.next(regs.begin.addWrap(1));
        regs.Count.next(regs.begin);
        io.count.set(regs.Count);
      },
    });
    expect(textOf(counter)).toMatchInlineSnapshot(`
      "\`default_nettype none

      module counter (
        input  wire       clk,
        input  wire       reset,
        output wire [3:0] count
      );

        reg [3:0] begin_s;
        (* keep = "true" *) reg [3:0] count_2;

        always @(posedge clk) begin
          begin_s <= begin_s + 4'd1;
          count_2 <= begin_s;
          if (reset) begin_s <= 4'd0;
        end

        assign count = count_2;

      endmodule

      \`default_nettype wire
      "
    `);
  });

  it('instantiates a black box by its own name and writes no module for it', () => {
    const buffer = defineBlackBox({
      name: 'VENDOR_BUF',
      parameters: () => ({ DRIVE: 8, MODE: 'a"b' }),
      domains: () => ({}),
      ports: () => ({ I: input(bool), O: output(bool) }),
      model: (_, io) => io.O.set(io.I),
    });
    const top = defineModule({
      name: 'top',
      domains: () => ({}),
      ports: () => ({ a: input(bool), b: output(bool) }),
      rtl(m, io) {
        const pad = m.instance('pad', buffer, undefined);
        pad.I.set(io.a.not());
        io.b.set(pad.O);
      },
    });
    const files = emitVerilog(elaborate(top));
    expect(files).toHaveLength(1);
    expect(files[0].text).toContain('VENDOR_BUF #(.DRIVE(8), .MODE("a\\042b")) pad (');
  });

  it.skipIf(lacks('verilator'))('passes lint with an instance named as its register', async () => {
    const outer = defineModule({
      name: 'outer',
      ports: () => ({ value: input(sint(4)), total: output(sint(4)) }),
      rtl(m, io) {
        const running = m.instance('running', accumulator, 4);
        running.add.set(true);
        running.value.set(io.value);
        io.total.set(running.total);
      },
    });
    expect(await lintVerilog(emitVerilog(elaborate(outer)), 'outer')).toEqual([]);
  });

  it('assigns a register that drives an asynchronous reset once an edge', () => {
    const clearing = defineModule({
      name: 'clearing',
      ports: () => ({ start: input(bool), stop: input(bool), seen: output(bool) }),
      rtl(m, io) {
        const clear = m.reg('clear', bool, { reset: false });
        m.when(io.start, () => clear.next(true));
        m.when(io.stop, () => clear.next(false));
        const cleared = m.in(m.domain.withReset(clear, { async: true }));
        io.seen.set(cleared.delay('held', io.stop, { reset: false }));
      },
    });
    expect(emitVerilog(elaborate(clearing))[0].text.replace(/\s+/g, ' ')).toContain(
      "if (reset) begin clear <= 1'b0; end else begin " +
        "if (stop) begin clear <= 1'b0; end else begin if (start) clear <= 1'b1; end end",
    );
  });

  it('leaves out ports and registers of no bits', () => {
    const empty = defineModule({
      name: 'empty',
      ports: () => ({ nothing: input(uint(0)), isZero: output(bool) }),
      rtl: (m, io) => io.isZero.set(m.delay('held', io.nothing).eq(0)),
    });
    expect(textOf(empty)).not.toMatch(/nothing|held/);
    expect(textOf(empty)).toContain("assign isZero = 1'b1;");
  });

  it('keeps any header a comment, and refuses a bad name for the top', () => {
    const text = textOf(example, { header: 'one\rmodule evil;\nsynthesis translate_off' });
    expect(text).toContain('// one\n// module evil;\n// - synthesis translate_off\n');
    for (const name of ['a b', '$x', 'module', '1st', 'GO']) {
      expect(() => textOf(example, { name })).toThrow(/^the module name/);
    }
  });

  it('handles logic far deeper than the call stack', () => {
    const deep = defineModule({
      name: 'deep',
      ports: () => ({ a: input(uint(8)), b: output(uint(8)) }),
      rtl(_, io) {
        let value = io.a;
        for (let step = 0; step < 20_000; step++) value = value.addWrap(1).xor(io.a);
        io.b.set(value);
      },
    });
    expect(textOf(deep).match(/\+ 8'd1/g)).toHaveLength(20_000);
  });
});

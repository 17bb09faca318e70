import { simulateVhdl, synthesizeVhdl, withScratchFolder } from '@ip/eda';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import {
  bool,
  defineBlackBox,
  defineModule,
  elaborate,
  emitVhdl,
  input,
  output,
  sint,
  uint,
  vhdlSyntax,
} from '../index.js';

const awkward = 'say "hi" \\ é\nend; -- $x';

const design = (ports, rtl, more = {}) =>
  elaborate(defineModule({ name: 'top', ports: () => ports, rtl, ...more }));

it('writes typed registers, states by name, power-up values and attributes', () => {
  const ports = { go: input(bool), step: input(sint(8)), total: output(sint(8)) };
  const counter = design(ports, (m, io) => {
    const state = m.fsm('state', ['idle', 'busy']);
    const sum = m.reg('sum', sint(8), { initial: -3, attributes: { keep: true, style: 'a"b' } });
    m.switch(state, {
      idle: () => m.when(io.go, () => state.next('busy')),
      busy: () => sum.next(sum.addWrap(io.step)),
    });
    io.total.set(sum);
  });
  expect(emitVhdl(counter)[0].text).toMatchInlineSnapshot(`
    "library ieee;
    use ieee.std_logic_1164.all;
    use ieee.numeric_std.all;

    entity top is
      port (
        clk   : in  std_logic;
        reset : in  std_logic;
        go    : in  std_logic;
        step  : in  std_logic_vector(7 downto 0);
        total : out std_logic_vector(7 downto 0)
      );
    end entity;

    architecture rtl of top is

      constant BUSY : std_logic := '1';
      constant IDLE : std_logic := '0';

      signal state : std_logic;
      signal sum : signed(7 downto 0) := to_signed(-3, 8);

      attribute keep : boolean;
      attribute style : string;
      attribute keep of sum : signal is true;
      attribute style of sum : signal is "a""b";

    begin

      process (clk)
      begin
        if rising_edge(clk) then
          if (state ?= IDLE) and go then
            state <= BUSY;
          end if;
          if state then
            sum <= sum + signed(step);
          end if;
          if reset then
            state <= IDLE;
          end if;
        end if;
      end process;

      total <= std_logic_vector(sum);

    end architecture;
    "
  `);
});

it('refuses a port or a top whose name would hide a library', () => {
  const wire = (name) =>
    design({ a: input(bool), [name]: output(bool) }, (_, io) => io[name].set(io.a));
  expect(() => emitVhdl(wire('Resize'))).toThrow('the port name "Resize" would hide');
  expect(() => emitVhdl(wire('b'), { name: 'work' })).toThrow('the module name "work" would hide');
});

it('keeps a comment from being a directive', () => {
  expect(vhdlSyntax.comment('pragma translate_off\rpsl x\nend;')).toEqual([
    '-- - pragma translate_off',
    '-- - psl x',
    '-- end;',
  ]);
});

describe.skipIf(lacks('ghdl'))('in GHDL', () => {
  it('takes awkward inner names and text, and prints a broken assertion', async () => {
    const box = defineBlackBox({
      name: 'VENDOR_BUF',
      parameters: () => ({ DRIVE: 8, DELAY: 1e-7, MODE: awkward }),
      domains: () => ({}),
      ports: () => ({ I: input(bool), O: output(bool) }),
      model: (_, io) => io.O.set(io.I),
    });
    const rtl = (m, io) => {
      const resize = m.reg('resize', uint(2), { initial: 0, attributes: { note: awkward } });
      resize.next(resize.addWrap(1));
      const pad = m.instance('vendor_buf', box, undefined);
      pad.I.set(resize.msb);
      io.wide.set(m.name('note', resize.extend(4)));
      m.assert(resize.ne(3), awkward);
    };
    const bench = `library ieee; use ieee.std_logic_1164.all;
      entity bench is end;
      architecture test of bench is
        signal clk : std_logic := '0';
      begin
        clk <= not clk after 1 ns when now < 20 ns;
        dut : entity work.top port map (clk => clk, reset => '0');
      end;`;
    const files = emitVhdl(design({ wide: output(uint(4)) }, rtl, { doc: awkward }), {
      assertions: true,
    });
    const sources = [...files, { name: 'bench.vhd', text: bench }];
    const { ok, log } = await withScratchFolder((folder) =>
      simulateVhdl({ sources, top: 'bench', folder }),
    );
    expect(log).toContain(`FAIL: :bench:dut:clk ${awkward}\n`);
    expect(ok).toBe(false);
  });

  it('simulates an external memory of megabytes, whose readers see each write', async () => {
    const rtl = (m, io) => {
      const words = m.memory('words', { type: uint(64), depth: 300_000, isExternal: true });
      const count = m.reg('count', uint(64), { initial: 0 });
      count.next(count.addWrap(1));
      words.write({ address: 299_999, data: count });
      io.word.set(words.readAsync({ address: 299_999 }).truncate(4));
    };
    const bench = `library ieee; use ieee.std_logic_1164.all;
      entity bench is end;
      architecture test of bench is
        signal clk : std_logic := '0';
        signal word : std_logic_vector(3 downto 0);
      begin
        clk <= not clk after 1 ns when now < 8 ns;
        dut : entity work.top port map (clk => clk, reset => '0', word => word);
        process begin wait for 20 ns; report "word " & to_string(word); wait; end process;
      end;`;
    const files = emitVhdl(design({ word: output(uint(4)) }, rtl));
    const sources = [...files, { name: 'bench.vhd', text: bench }];
    const { log } = await withScratchFolder((folder) =>
      simulateVhdl({ sources, top: 'bench', folder }),
    );
    expect(log).toContain('word 0011');
  });

  const ports = {
    a: input(uint(6)),
    b: input(uint(6)),
    write: input(bool),
    data: input(uint(8)),
    word: output(uint(8)),
  };
  const memories = {
    'a RAM': (memory, { a, b, write, data }) => {
      memory.write({ address: a, enable: write, data });
      return memory.read({ address: b });
    },
    'a true dual-port RAM': (memory, { a, b, write, data }) =>
      memory
        .readWrite({ address: a, write, data })
        .xor(memory.readWrite({ address: b, write: write.not(), data })),
    'a ROM': (memory, { a }) => memory.read({ address: a }),
  };

  it.each(Object.keys(memories))(
    'infers %s, without the spare words of simulation',
    async (kind) => {
      const stored = design(ports, (m, io) => {
        const memory = m.memory('words', { type: uint(8), depth: 40, initial: [1, 2, 3] });
        io.word.set(memories[kind](memory, io));
      });
      const notes = await synthesizeVhdl(emitVhdl(stored), 'top');
      expect(notes).toMatch(new RegExp(`found ${kind.slice(-3)} .*width: 8 bits, depth: 40`));
    },
  );
});

// Proofs by temporal induction in Yosys, on the Verilog that users get.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runTool, scratchFolder } from '@ip/testing';

const bits = ({ width }) => `[${width - 1}:0]`;

/**
 * Whether `rules`, in Verilog, hold on every clock after a reset, whatever the inputs. Each core's
 * pins are wires named `NAME_PIN`, but A's are shared. `probes` are inner registers to bring out.
 * With `within`, it looks only that many clocks ahead, which finds a long counterexample sooner.
 */
export function holdsForever(cores, rules, { within } = {}) {
  const folder = scratchFolder();
  const wires = new Map();
  const script = [];
  const instances = Object.entries(cores).map(([name, { core, probes = {} }]) => {
    const netOf = (port) =>
      /clk$/.test(port)
        ? 'clk'
        : /reset_n$/.test(port)
          ? 'started'
          : port.startsWith('a_')
            ? port
            : `${name}_${port}`;
    for (const port of core.ports.filter((each) => !/clk$|reset_n$/.test(each.name))) {
      if (port.direction === 'output' || !wires.has(netOf(port.name)))
        wires.set(netOf(port.name), port);
    }
    for (const [net, [, width]] of Object.entries(probes))
      wires.set(net, { width, direction: 'output' });

    writeFileSync(
      join(folder, `${name}.v`),
      core
        .verilog(name)
        .map(({ text }) => text)
        .join('\n'),
    );
    script.push(`read_verilog ${name}.v`, 'proc', `flatten ${name}`);
    script.push(...Object.values(probes).map(([path]) => `expose ${name}/w:${path}`));
    const pins = core.ports.map((port) => `.${port.name}(${netOf(port.name)})`);
    const probed = Object.entries(probes).map(([net, [path]]) => `.\\${path} (${net})`);
    return `${name} ${name}_core (${[...pins, ...probed].join(', ')});`;
  });

  const declared = (direction, word) =>
    [...wires]
      .filter(([, port]) => port.direction === direction)
      .map(([net, port]) => `${word} ${bits(port)} ${net}`);
  const top = `module top (input clk, ${declared('input', 'input').join(', ')});
    reg started = 0;
    always @(posedge clk) started <= 1;
    ${declared('output', 'wire').join(';\n')};
    ${instances.join('\n')}
    ${rules}
  endmodule`;
  writeFileSync(join(folder, 'top.v'), top);
  script.push(
    'read_verilog -formal top.v',
    'prep -flatten -top top',
    'memory',
    'async2sync',
    'opt -fast',
    'dffunmap',
  );
  script.push(`sat -prove-asserts ${within ? `-seq ${within}` : '-tempinduct -maxsteps 40'}`);
  const log = runTool('yosys', ['-p', script.join('; ')], folder);
  if (/Induction step proven: SUCCESS/.test(log)) return true;
  if (/model found( for base case)?: FAIL/.test(log)) return false;
  throw new Error('neither proved nor refuted');
}

/** That `lines` repeat themselves `latency` clocks after `isHeld`. */
export function holdRule(isHeld, lines, latency) {
  return `reg [2:0] held = 0;
    reg [127:0] earlier;
    always @(posedge clk) held <= {held, started && (${isHeld})};
    always @(posedge clk) earlier <= {${lines}};
    always @* if (held[${latency - 1}]) assert (earlier == {${lines}});`;
}

/** Whether a link with this `remoteBurst` can never overflow a 16-word PHY sink with this `burst`. */
export function neverOverflows(core, shared, remoteBurst, burst, options) {
  const small = { width: 8, fifoBytes: 16, ...shared };
  const link = core.configure({
    ...small,
    bType: 'atlanticMaster',
    bClocking: 'none',
    fifoBytes: 512,
    remoteBurst,
  });
  const phy = core.configure({
    ...small,
    layer: 'phy',
    direction: 'sink',
    burst,
    threshold: burst,
    bThreshold: 4,
  });
  const widths = { count: 5, full: 1, showing: 1, head: 4, tail: 4 };
  const probes = Object.entries(widths).map(([name, width]) => [
    name,
    [`b1_fifo_store.${name}`, width],
  ]);
  // Induction starts from any state, so it also has to prove that the FIFO's counters agree.
  const rules = `wire [3:0] stored = tail - head;
    always @* if (started) begin
      assert (count == stored + showing && full == (count == 16));
      assert (!a_overflow);
    end`;
  return holdsForever(
    { link: { core: link }, phy: { core: phy, probes: Object.fromEntries(probes) } },
    rules,
    options,
  );
}

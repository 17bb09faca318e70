import { simulateVerilog } from '@ip/eda';
import { f16, patternText } from '@ip/float';
import { lacks, scratchFolder } from '@ip/testing';
import { expect, it } from 'vitest';
import * as check from '../../float/src/family/operator.testing.js';

/** As `expectAnswers`, but a result may be given as its two neighbours, as in `3F00|3F01`. */
export function expectEither(core, values, lines) {
  const configured = core.configure(values);
  const settled = lines.map((line) => {
    const [{ result }] = configured.model().push([{ data: BigInt(`0x${line.split(' ')[0]}`) }]);
    const found = patternText(configured.config.signature.outputs.result, result).slice(2);
    return line.replace(/\w+\|\w+/, (both) => (both.split('|').includes(found) ? found : both));
  });
  return check.expectAnswers(core, values, settled);
}

/** The vendor's module for one instance. */
export function vendorText(core, instance) {
  const { config, declaration } = core.configure({ vendorInstances: [instance] });
  return declaration.extraFiles(config)[0].text;
}

/** An f16 instance of latency 4, with `clk_en` and `aclr` left open, that prints its outputs. */
function vendorBench(moduleName, vendorParameters, outputs, operands) {
  const steps = operands.map(
    (data) => `data = ${data}; repeat (4) @(negedge clock);
    $display("${outputs.map(() => '%0d').join(' ')}", ${outputs.join(', ')});`,
  );
  return `module bench;
  reg clock = 1;
  reg [15:0] data;
  wire [15:0] result;
  ${outputs
    .slice(1)
    .map((name) => `wire ${name};`)
    .join(' ')}
  always #5 clock = !clock;
  ${moduleName} #(${vendorParameters}) unit (.clock(clock), .data(data),
    ${outputs.map((name) => `.${name}(${name})`).join(', ')});
  initial begin
    @(negedge clock);
    ${steps.join('\n    ')}
    $finish;
  end
endmodule
`;
}

/** What every core from `data` to `result` must pass. `operands` are for its vendor module, in f16. */
export function checkCore(core, { values: own = {}, vendorParameters, operands }) {
  it.each([check.plainE4m3, check.e5m2, check.e3m4])(
    'agrees with its model on every operand of %j',
    async (format) => {
      // A core with no status outputs has no special cases of the guide's either.
      const rules = 'statusPorts' in core.declaration.params ? ['guide', 'ieee'] : [undefined];
      for (const subnormals of ['flush', 'ieee']) {
        for (const specialCases of rules) {
          const values = { ...own, ...format, subnormals, specialCases, flags: true, latency: 2 };
          await check.expectEveryOperandAgrees(core, values);
        }
      }
    },
  );

  it('previews its error against the operand', async () => {
    const { config, declaration } = core.configure({ ...own, ...f16 });
    const [{ chart }] = await declaration.preview(config, {});
    const errors = chart.series[0].y.map(Math.abs);
    expect(errors.length).toBeGreaterThan(800);
    expect(Math.max(...errors)).toBeGreaterThan(0.45);
    expect(Math.max(...errors)).toBeLessThan(1);
  });

  it("has its own default latency as that of the vendor's module", () => {
    const { latency } = core.configure().timing;
    const text = vendorText(core, { width_exp: 4, width_man: 3 });
    expect(text).toContain(`parameter pipeline = ${latency};`);
  });

  it.skipIf(lacks('iverilog'))("stands in for the vendor's module", async () => {
    const configured = core.configure({ ...own, ...f16, latency: 4, vendorModule: true });
    const [{ path, text }] = configured.declaration.extraFiles(configured.config);
    const name = path.replace('vendor/', '');
    const outputs = Object.keys(configured.config.signature.outputs);
    const bench = vendorBench(name.replace('.v', ''), vendorParameters, outputs, operands);
    const sources = [
      { name: 'bench.v', text: bench },
      { name, text },
    ];
    const { log } = await simulateVerilog({
      simulator: 'icarus',
      sources,
      top: 'bench',
      folder: scratchFolder(),
    });
    const wanted = configured.model().push(operands.map((data) => ({ data })));
    expect(log.match(/^[\dxz ]+$/gm)).toEqual(wanted.map((each) => Object.values(each).join(' ')));
  });
}

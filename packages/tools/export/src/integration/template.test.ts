import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fir } from '@ip/fir';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { generate, instantiationTemplate } from '../index.js';

const core = fir.configure({ coefficients: [1, 2, 3], clocksPerSample: 3 });

describe('the instantiation template', () => {
  it('is generated with the timing and the scalar figures in its comment', async () => {
    const { text } = (await generate(core, 'mine')).find(({ path }) => path === 'mine_inst.v');
    expect(text).toContain(`// latency: ${core.timing.latency} clocks`);
    expect(text).toContain('// throughput: 1 input beat in 3 clocks');
    expect(text).toContain('// taps: 3 (');
    expect(text).not.toContain('worstCaseOutput');
  });

  it.skipIf(lacks('iverilog'))('connects every port when pasted into a module', () => {
    const folder = scratchFolder();
    const wires = core.ports.map(({ name, width }) => `wire [${width - 1}:0] ${name};`);
    const { text } = instantiationTemplate(core, 'mine');
    const outer = ['module outer;', ...wires, text, 'endmodule'].join('\n');
    const files = [...core.verilog('mine'), { name: 'outer.v', text: outer }];
    for (const file of files) writeFileSync(join(folder, file.name), file.text);

    runTool('iverilog', ['-s', 'outer', ...files.map(({ name }) => name)], folder);
    expect(text.match(/^ {2}\.\w+/gm)).toEqual(core.ports.map(({ name }) => `  .${name}`));
  });
});

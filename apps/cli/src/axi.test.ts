import { lacks, runTool } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { workbench } from './cli.testing.js';

const taps = '--set coefficients=3,-5,7 --set coefficientScaling=none';

describe('--bus axi', () => {
  it('changes the ports and states their layout, but not the results', () => {
    const { json, succeeds } = workbench({ 'in.txt': '1\n0\n2\n' });
    const info = json(`info fir ${taps} --bus axi`);
    expect(info.ports.slice(0, 3).map(({ name }) => name)).toEqual([
      'aclk',
      'aresetn',
      's_axis_tvalid',
    ]);
    expect(info).toMatchObject({
      params: { bus: 'axi' },
      s_axis_tdata: 'ast_sink_data [7:0] signed',
    });
    const run = `run fir ${taps} --bus axi --engine rtl --stall 0.8 -i in.txt -o -`;
    expect(succeeds(run)).toBe('3\n-5\n13\n');
  });

  it('is saved with the parameters, and can be overruled', () => {
    const { succeeds, json, list, read, path } = workbench();
    succeeds(`generate fir ${taps} --set coefficientAccess=readWrite --bus axi -o one`);
    succeeds('generate fir --config one/fir.json -o two');
    const files = list('one').filter((name) => name.includes('.'));
    for (const name of files) expect(read(`two/${name}`)).toBe(read(`one/${name}`));
    expect(read('one/fir_coefficients.h')).toContain('BANK0_OFFSET(i) (0x0u + 0x4u * (i))');
    expect(read('one/fir_report.txt')).toContain('s_axil: word n of coeff at byte 4n');
    expect(json('info fir --config one/fir.json --bus native').ports[0].name).toBe('clk');

    if (lacks('iverilog')) return;
    const sources = files.filter((name) => name.startsWith('rtl/')).map((name) => `../${name}`);
    runTool('iverilog', ['-g2001', '-o', 'sim', 'fir_tb.v', ...sources], path('one/tb'));
    expect(runTool('vvp', ['sim'], path('one/tb'))).toMatch(/^PASS/);
  });

  it('is the only way to name a bus, which must be known', () => {
    const { ipcore } = workbench({ 'saved.json': '{"bus": "wishbone"}' });
    expect(ipcore('info fir --config saved.json')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/saved\.json: bus.*"wishbone".*one of native, axi/),
    });
    expect(ipcore('info fir --set bus=axi').stderr).toContain('chosen with --bus');
  });
});

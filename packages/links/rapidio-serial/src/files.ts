import type { GeneratedFile } from '@ip/core';
import { portsOf, type Language } from '@ip/hdl';
import { demoFiles } from '@ip/rapidio';
import type { Config } from './params.js';
import { portModule } from './rtl/index.js';

/** The demonstration is Verilog, so it comes only with a Verilog core. */
export function extraFiles(c: Config, name: string, lang: Language): GeneratedFile[] {
  if (lang !== 'verilog') return [];
  return demoFiles(name, c, {
    ports: portsOf(portModule, c),
    wiring: (end, other) => ({
      clk: 'clk',
      reset_n: 'reset_n',
      rxclk: 'clk',
      rxBits: `${other}_txBits`,
      signalDetect: `${other}_txEnable`,
      simulation_speedup: "1'b1",
      ...(c.lanes === 1 && { txpll_lock: `!${end}_txpll_areset` }),
      gxbpll_lock: `!${end}_gxbpll_areset`,
      rx_freqlocked: `!${end}_rxanalogreset`,
    }),
    mostClocks: 5000,
  });
}

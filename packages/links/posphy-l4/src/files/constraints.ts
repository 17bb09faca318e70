import type { GeneratedFile } from '@ip/core';
import type { DomainPorts } from '@ip/hdl';
import { wholeLink, wordTime } from '../bench/clocks.js';
import type { Config } from '../config.js';
import { domains } from '../ends.js';

function clockConstraints(c: Config, name: string): string {
  const { periods } = wholeLink(c);
  const clocks = Object.entries(domains(c) as Record<string, DomainPorts>).map(
    ([domain, { clock }]) => {
      const nanoseconds = ((1000 * periods[domain]!) / (wordTime * c.lvdsRate)).toFixed(3);
      return `create_clock -name ${clock} -period ${nanoseconds} [get_ports ${clock}]`;
    },
  );
  return `# The clocks of ${name} as a top of its own, at ${c.lvdsRate} Mbit/s a lane. Those that do not follow
# from that rate are the testbench's: put in your own. ${name}.sdc and ${name}.xdc bound the crossings.
${clocks.join('\n')}
`;
}

/** The I/O standard of each pin, for Quartus and for Vivado. */
function pinConstraints({ direction, statusIoStandard }: Config): { qsf: string; xdc: string } {
  const pins = (names: readonly string[]): string[] => names.map((pin) => direction[0]! + pin);
  const [bus, status] = [pins(['dclk', 'ctl', 'dat[*]']), pins(['sclk', 'stat[*]'])];
  const linesOf = (lvttl: string, line: (pin: string, standard: string) => string): string => {
    const ofStatus = status.map((pin) => line(pin, statusIoStandard === 'lvds' ? 'LVDS' : lvttl));
    return `${[...bus.map((pin) => line(pin, 'LVDS')), ...ofStatus].join('\n')}\n`;
  };
  return {
    qsf: linesOf(
      '3.3-V LVTTL',
      (pin, standard) => `set_instance_assignment -name IO_STANDARD "${standard}" -to ${pin}`,
    ),
    xdc: linesOf(
      'LVTTL',
      (pin, standard) => `set_property IOSTANDARD ${standard} [get_ports {${pin}}]`,
    ),
  };
}

export function constraintFiles(c: Config, name: string): GeneratedFile[] {
  const { qsf, xdc } = pinConstraints(c);
  return [
    { path: `${name}_clocks.sdc`, text: clockConstraints(c, name) },
    { path: `${name}_pins.qsf`, text: qsf },
    { path: `${name}_pins.xdc`, text: xdc },
  ];
}

import { Option, type Command } from 'commander';
import { seedOption, stallOption, wholeNumber, withConfig } from '../../options.js';
import type { LinkOptions } from './link.js';
import { addFault, anyNumber, parseLengths, parseList, parseOutage } from './values.js';

const examples = `
Times are in clocks of the core's first domain, from the start of traffic.

Examples:
  ipcore link posphy-l4 --set numPorts=16 --packets 1e5 --stall 0.2
  ipcore link posphy-l4 --ber 1e-5 --pull 5000:300 --json
  ipcore link posphy-l4 --packets 4 --lengths 1:40 --trace`;

export function addLink(program: Command): void {
  const direction = new Option('--pull-only <way>', 'pull one direction of the cable');

  withConfig(program.command('link'))
    .description('drive a link core with traffic and faults, and report what arrives')
    .argument('<core>', 'a link core from `ipcore list`')
    .addOption(seedOption())
    .option('--json', 'print JSON')
    .option('--trace [clocks]', 'decode this much of the wire (default: 500)', wholeNumber(1, 1e9))
    .option(
      '--trace-from <clock>',
      'from reset (default: where traffic starts)',
      wholeNumber(0, 1e9),
    )
    .optionsGroup('Traffic:')
    .option('--packets <n>', 'how many (default: 1000)', anyNumber('1e5'))
    .option('--lengths <bytes>', 'one, or LEAST:MOST (default: up to 256)', parseLengths)
    .option('--ports <list>', 'such as 0,2 or 0:7 (default: all)', parseList)
    .option('--priorities <list>', 'likewise (default: all)', parseList)
    .option('--load <share>', "payload offered, of the wire's rate (default: 1)", anyNumber('0.5'))
    .option('--two-way', 'send half of the packets from the far end')
    .option('--aborts <share>', 'of packets that the writer marks as bad', anyNumber('0.01'))
    .addOption(stallOption(0))
    .optionsGroup('Faults:')
    .option('--ber <rate>', 'bit errors on every wire', anyNumber('1e-5'))
    .option('--skew <bits>', 'between the earliest lane and the latest', anyNumber('4'))
    .option('--ppm <offset>', "how much faster the far end's clocks are", anyNumber('-100'))
    .option('--pull <at:clocks[:every]>', 'pull the cable', parseOutage)
    .addOption(direction.choices(['forward', 'reverse']))
    .option('--stall-reader <at:clocks[:every]>', 'stop reading', parseOutage)
    .option('--stall-port <n>', 'stop only the reader of this port', wholeNumber(0, 65_535))
    .option('--fault <name[=n]>', "one of the core's own, which its README lists", addFault)
    .addHelpText('after', examples)
    .action(async (id: string, options: LinkOptions) =>
      (await import('./link.js')).link(id, options),
    );
}

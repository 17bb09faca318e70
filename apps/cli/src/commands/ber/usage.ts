import { Option, type Command } from 'commander';
import { parseShard, seedOption, wholeNumber, withConfig } from '../../options.js';
import type { BerOptions } from './ber.js';
import { largeCount, parseLevels, parseRates } from './values.js';

const examples = `
Examples:
  ipcore ber --ebn0 0:0.5:5 -o ber.csv --plot ber.svg
  ipcore ber --rates 1/2,3/4,7/8 --set traceback=105 --ebn0 2:6 --errors 2000
  ipcore ber --preset lte --block-bits 40
  ipcore ber --ebn0 4:7 --max-bits 1e11 --shard 3/16 -o part3.json
  ipcore ber --merge part*.json -o ber.csv`;

export function addBer(program: Command): void {
  const levels = new Option('--ebn0 <dB>', 'levels of Eb/N0: a list, FROM:TO or FROM:STEP:TO')
    .argParser(parseLevels)
    .default(parseLevels('0:5'), '0:5');
  const maxBits = new Option('--max-bits <n>', 'or else after this many bits')
    .argParser(largeCount(1e15))
    .default(1e8, '1e8');
  const merge = new Option(
    '--merge <parts...>',
    'join the parts into the result of the whole sweep',
  );
  merge.conflicts(['ebn0', 'rates', 'errors', 'maxBits', 'blockBits', 'seed', 'shard', 'preset']);
  const shard = new Option('--shard <i/n>', 'only the ith of n parts, counted from 1, to --output')
    .argParser(parseShard)
    .conflicts(['plot', 'json']);

  withConfig(program.command('ber'))
    .description("measure a decoder's bit error rate in Gaussian noise")
    .argument('[core]', 'a decoder from `ipcore list`; by default the only one')
    .addOption(levels)
    .option('--rates <list>', "a curve for each, such as 1/2,3/4 (default: the code's)", parseRates)
    .option('--errors <n>', 'stop a point after this many bit errors', largeCount(1e12), 1000)
    .addOption(maxBits)
    .option(
      '--block-bits <n>',
      'data bits in a block (default: 1e5, or what fits)',
      largeCount(1e7),
    )
    .addOption(seedOption())
    .option(
      '--threads <n>',
      'which changes no result (default: one a processor)',
      wholeNumber(1, 1024),
    )
    .option('-o, --output <file>', 'write CSV, or - for standard output')
    .option('--plot <file>', 'write an SVG plot')
    .option('--json', 'print JSON')
    .addOption(shard)
    .addOption(merge)
    .addHelpText('after', examples)
    .action(async (id: string | undefined, options: BerOptions) =>
      (await import('./ber.js')).ber(id, options),
    );
}

// This file loads at start-up, so it takes only types from the packages that do the work.
import { Argument, Option, type Command } from 'commander';
import type { FilterType } from '@ip/filter-design';
import { wholeNumber } from '../options.js';
import type { DesignOptions, MethodName } from './design-methods.js';
import { listOf, parseDecibels, parseFrequency, parseReal } from './design-numbers.js';

const frequencies = listOf(parseFrequency);
const count = wholeNumber(1, 1_000_000);
const windows = ['rectangular', 'hann', 'hamming', 'blackman', 'kaiser'];

const types: Record<FilterType, { does: string; edges: string }> = {
  lowpass: { does: 'pass what is below an edge', edges: '--pass 4k --stop 6k' },
  highpass: { does: 'pass what is above an edge', edges: '--stop 4k --pass 6k' },
  bandpass: { does: 'pass what is between two edges', edges: '--pass 6k,9k --stop 4k,11k' },
  bandstop: { does: 'stop what is between two edges', edges: '--stop 6k,9k --pass 4k,11k' },
};

const typeArgument = (): Argument => new Argument('<type>').choices(Object.keys(types));

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ipcore ${line}`).join('\n')}`;

/** Adds what every method takes, and its action. */
function finish(command: Command, method: MethodName, width: string, ...shown: string[]): void {
  const scaling = new Option(
    '--scaling <how>',
    'unity (the default) scales by a power of two, so that dropping bits gives a gain of 1; ' +
      'fill uses the whole width',
  );
  const addPath = (path: string, earlier: string[] = []): string[] => [...earlier, path];

  command
    .option(
      '--rate <hz>',
      'the input sample rate; without it, frequencies are fractions, to 0.5',
      parseFrequency,
    )
    .option('--interpolation <n>', 'the taps run at n times that rate', wholeNumber(1, 128))
    .option('--width <bits>', `bits in a tap (default: ${width})`, wholeNumber(2, 32))
    .addOption(scaling.choices(['unity', 'fill']))
    .optionsGroup('Results:')
    .option(
      '-o, --output <file>',
      '.json: parameters for --config; .coe, .txt or .csv: the taps; may be repeated',
      addPath,
    )
    .option('--core <id>', 'the core that a parameter file is for (default: fir)')
    .option('--real', 'write the taps as they are before quantising')
    .option('--plot <file.svg>', 'draw the real and the quantised response')
    .option('--csv <file>', 'write both responses as a table; - is standard output')
    .option('--json', 'print everything as JSON')
    .option('--no-chart', 'leave the chart out of the report')
    .addHelpText('after', examples(...shown.map((line) => `design ${command.name()} ${line}`)))
    .action(async () => {
      const subject = command.args[0] ?? command.name();
      await (await import('./design.js')).design(method, subject, command.opts<DesignOptions>());
    });
}

function addSearches(design: Command): void {
  design.commandsGroup('From a specification, the smallest filter that meets it once quantised:');
  for (const [type, { does, edges }] of Object.entries(types)) {
    const [value, noun] = type.startsWith('band') ? ['<f1,f2>', 'edges'] : ['<f>', 'edge'];
    const minimise = new Option(
      '--minimise <what>',
      'with neither fixed: taps (the default), width, or their product',
    );
    const command = design
      .command(type)
      .description(does)
      .requiredOption(`--pass ${value}`, `the passband ${noun}`, frequencies)
      .requiredOption(`--stop ${value}`, `the stopband ${noun}`, frequencies)
      .option('--ripple <db>', 'the most passband ripple, peak to peak', parseDecibels, 0.1)
      .option('--attenuation <db>', 'the least stopband attenuation', parseDecibels, 60)
      .option('--taps <n>', 'the length (default: the shortest)', count)
      .addOption(minimise.choices(['taps', 'width', 'product']));
    const start = `--rate 48k ${edges}`;
    const shown = [
      `${start} --attenuation 80 -o ${type}.json`,
      `${start} --width 14 --plot ${type}.svg`,
    ];
    finish(command, 'search', 'the narrowest', ...shown);
  }
}

function withWindow(command: Command): Command {
  return command
    .addOption(new Option('--window <name>', 'its shape (default: hamming)').choices(windows))
    .option('--beta <b>', 'the shape of the kaiser window', parseReal);
}

function addWindows(design: Command): void {
  const cutoff = ['--cutoff <f[,f]>', 'where the gain is a half', frequencies] as const;
  const window = design
    .command('window')
    .description('an ideal response times a window')
    .addArgument(typeArgument())
    .requiredOption('--taps <n>', 'the length', count)
    .requiredOption(...cutoff);
  finish(withWindow(window), 'window', '16', 'bandpass --taps 63 --cutoff 0.1,0.25 --window hann');

  const kaiser = design
    .command('kaiser')
    .description("a Kaiser window, sized by Kaiser's estimate")
    .addArgument(typeArgument())
    .requiredOption(...cutoff)
    .requiredOption('--transition <f>', 'the width of each transition', parseFrequency)
    .option('--attenuation <db>', 'the stopband attenuation to aim at', parseDecibels, 60);
  finish(kaiser, 'kaiser', '16', 'lowpass --rate 48k --cutoff 5k --transition 2k --attenuation 70');
}

function addOptimisers(design: Command): void {
  const methods = [
    ['remez', 'any bands, with the least peak error (Parks-McClellan)'],
    ['least-squares', 'any bands, with the least square error'],
  ] as const;
  for (const [name, description] of methods) {
    const symmetry = new Option('--symmetry <kind>', 'of the taps (default: symmetric)');
    const command = design
      .command(name)
      .description(description)
      .requiredOption('--taps <n>', 'the length', count)
      .requiredOption('--bands <f,f,...>', 'the two edges of each band, rising', frequencies)
      .option('--gains <g,...>', 'the gain of each band, as a ratio', listOf(parseReal))
      .option('--gains-at-edges <g,g,...>', 'or at each edge, for slopes', listOf(parseReal))
      .option('--weights <w,...>', 'how much the error of each band counts', listOf(parseReal))
      .addOption(symmetry.choices(['symmetric', 'antisymmetric']));
    const shown = [
      '--taps 63 --rate 48k --bands 0,4k,6k,24k --gains 1,0 --weights 1,10',
      '--taps 32 --bands 0,0.4 --gains-at-edges 0,1 --symmetry antisymmetric',
    ];
    finish(command, name, '16', ...shown);
  }
}

function addPulses(design: Command): void {
  const methods = [
    ['raised-cosine', 'a pulse with no interference between symbols'],
    ['root-raised-cosine', 'its square root, for each end of a link'],
  ] as const;
  for (const [name, description] of methods) {
    const normalise = new Option('--normalise <what>', 'what is 1 in the real taps');
    const command = design
      .command(name)
      .description(description)
      .requiredOption('--samples-per-symbol <n>', 'at the rate that the taps run at', count)
      .requiredOption('--span <symbols>', 'the length', count)
      .requiredOption('--rolloff <r>', 'the excess bandwidth, from 0 to 1', parseReal)
      .addOption(normalise.choices(['gain', 'energy', 'peak']).default('gain'));
    finish(command, name, '16', '--samples-per-symbol 4 --span 8 --rolloff 0.35 --interpolation 4');
  }
}

function addSparse(design: Command): void {
  const halfBand = design
    .command('half-band')
    .description('a low-pass for halving or doubling the rate; every other tap is 0')
    .requiredOption('--taps <n>', 'the length: 3, 7, 11 and so on', count)
    .requiredOption('--pass <f>', 'the passband edge, below a quarter of the rate', parseFrequency);
  finish(halfBand, 'half-band', '16', '--taps 47 --rate 96k --pass 20k -o half-band.json');

  const hilbert = design
    .command('hilbert')
    .description('a 90 degree phase shifter; every other tap is 0')
    .requiredOption('--taps <n>', 'the length, which is odd', count)
    .option(
      '--band <f1,f2>',
      'use Remez over this band, centred on a quarter of the rate',
      frequencies,
    );
  const shown = ['--taps 31 --band 0.05,0.45', '--taps 31 --window blackman'];
  finish(withWindow(hilbert), 'hilbert', '16', ...shown);
}

function addShow(design: Command): void {
  const command = design
    .commandsGroup('For taps that you have:')
    .command('show')
    .description('compare the real and the quantised response')
    .argument('<file>', 'coefficients (.coe, .txt, .csv, .fcf, .npy) or parameters (.json)')
    .option('--pass <f[,f]>', 'the passband edges, to measure ripple', frequencies)
    .option('--stop <f[,f]>', 'the stopband edges, to measure attenuation', frequencies)
    .option('--bank <n>', 'which bank, counted from 0', wholeNumber(0, 255));
  const shown = [
    'taps.txt --width 12 --rate 48k --pass 4k --stop 6k',
    'lowpass.json --plot lowpass.svg',
  ];
  finish(command, 'show', "the file's, or 16 for real taps", ...shown);
}

export function addDesign(program: Command): void {
  const design = program
    .command('design')
    .description('design an FIR filter, quantise it, plot it and write it for a core')
    .helpCommand(false)
    .addHelpText(
      'after',
      '\nFrequencies are in Hz (48000, 48k, 2.5M) with --rate, else fractions of the rate.\n' +
        `\`ipcore design COMMAND --help\` gives the options of each.\n${examples(
          'design lowpass --rate 48k --pass 4k --stop 6k --ripple 0.1 --attenuation 60 -o lowpass.json',
          'run fir --config lowpass.json -i in.wav -o out.wav',
          'generate fir --config lowpass.json -o lowpass',
          'design bandpass --rate 8k --pass 300,3.4k --stop 100,3.6k --width 16 --plot voice.svg',
          'design half-band --taps 47 --pass 0.2 -o half-band.coe',
          'design show lowpass.json --rate 48k --width 8',
        )}`,
    );
  addSearches(design);
  design.commandsGroup('By a method of your choice:');
  for (const add of [addWindows, addOptimisers, addPulses, addSparse, addShow]) add(design);
}

// Each command's work is imported only when it runs, which keeps start-up quick.
import { Command, Option } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { addBer } from './commands/ber/usage.js';
import { addDesign } from './commands/design-usage.js';
import type { GenerateOptions } from './commands/generate.js';
import type { InfoOptions } from './commands/info.js';
import { addLink } from './commands/link/usage.js';
import type { RunOptions } from './commands/run.js';
import type { SynthOptions } from './commands/synth.js';
import type { UiOptions } from './commands/ui.js';
import type { VerifyOptions } from './commands/verify.js';
import {
  busOption,
  effortOption,
  parseShard,
  seedOption,
  simulators,
  stallOption,
  wholeNumber,
  withConfig,
} from './options.js';

const coreArgument = ['<core>', 'a core from `ipcore list`'] as const;

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ipcore ${line}`).join('\n')}`;

function addList(program: Command): void {
  program
    .command('list')
    .description('list the cores and their presets')
    .option('--json', 'print JSON')
    .action(async (options: { json?: true }) => (await import('./commands/list.js')).list(options));
}

function addInfo(program: Command): void {
  withConfig(program.command('info'))
    .addOption(busOption())
    .description("show a core's parameters, ports, timing and figures")
    .argument(...coreArgument)
    .option('--json', 'print JSON')
    .addHelpText('after', examples('info fir', 'info fir --set decimation=4 --json'))
    .action(async (id: string, options: InfoOptions) =>
      (await import('./commands/info.js')).info(id, options),
    );
}

function addRun(program: Command): void {
  const engine = new Option('--engine <name>', 'rtl is the built-in simulator')
    .choices(['model', ...simulators])
    .default('model');
  const addInput = (path: string, earlier: string[] = []): string[] => [...earlier, path];

  withConfig(program.command('run'))
    .addOption(busOption())
    .description('put a file through a core; every engine writes the same bytes')
    .argument(...coreArgument)
    .option(
      '-i, --input <file>',
      'the input, or - for standard input; a source needs none',
      addInput,
    )
    .requiredOption('-o, --output <file>', 'the output, or - for text on standard output')
    .addOption(engine)
    .addOption(stallOption(0))
    .addOption(seedOption())
    .option('--vcd <file>', 'write waveforms; needs an engine other than the model')
    .addHelpText(
      'after',
      `\n\`ipcore info CORE\` says which files a core takes.\n${examples(
        'run fir --set coefficients=@taps.txt --set outputWidth=16 -i in.wav -o out.wav',
        'run fir -i in.txt -o - --engine rtl --stall 0.3 --vcd waves.vcd',
      )}`,
    )
    .action(async (id: string, options: RunOptions) =>
      (await import('./commands/run.js')).run(id, options),
    );
}

function addGenerate(program: Command): void {
  const lang = new Option('--lang <name>', 'Verilog-2001 or VHDL-2008')
    .choices(['verilog', 'vhdl'])
    .default('verilog');

  withConfig(program.command('generate'))
    .addOption(busOption())
    .description('write Verilog or VHDL, a self-checking testbench and the parameters')
    .argument(...coreArgument)
    .requiredOption('-o, --output <folder>', 'where to write')
    .option('--name <top>', "the top module's name (default: the core's)")
    .addOption(lang)
    .addOption(effortOption())
    .addHelpText(
      'after',
      examples(
        'generate fir --config lowpass.json -o lowpass --name lowpass',
        'generate viterbi --lang vhdl --bus axi -o decoder',
      ),
    )
    .action(async (id: string, options: GenerateOptions) =>
      (await import('./commands/generate.js')).generateFiles(id, options),
    );
}

function addVerify(program: Command): void {
  const engine = new Option('--engine <name>', 'rtl is the built-in simulator')
    .choices(simulators)
    .default('rtl');

  withConfig(program.command('verify'))
    .addOption(busOption())
    .description("check a core's RTL against its model")
    .argument('[core]', coreArgument[1])
    .addOption(engine)
    .addOption(seedOption())
    .addOption(effortOption())
    .option('--all', "every core's defaults, presets and random parameters")
    .option(
      '--random <n>',
      'with --all: random sets for each core (default: 4)',
      wholeNumber(0, 1e6),
    )
    .option('--shard <i/n>', 'with --all: only the ith of n parts, counted from 1', parseShard)
    .addHelpText('after', examples('verify fir --engine icarus', 'verify --all --shard 1/4'))
    .action(async (id: string | undefined, options: VerifyOptions) =>
      (await import('./commands/verify.js')).verifyCores(id, options),
    );
}

function addSynth(program: Command): void {
  const target = new Option('--target <family>', 'ice40 is also placed and routed, for fmax')
    .choices(['ice40', 'ecp5', 'xc7', 'cyclonev', 'gowin'])
    .makeOptionMandatory();

  withConfig(program.command('synth'))
    .addOption(busOption())
    .description('estimate area and speed with Yosys and nextpnr; nothing need be installed')
    .argument(...coreArgument)
    .addOption(target)
    .option('--json', 'print JSON')
    .addHelpText('after', examples('synth fir --set symmetry=symmetric --target ice40'))
    .action(async (id: string, options: SynthOptions) =>
      (await import('./commands/synth.js')).synth(id, options),
    );
}

function addUi(program: Command): void {
  program
    .command('ui')
    .description('serve the parameter editor to a browser on this machine')
    .argument('[core]', coreArgument[1])
    .option(
      '--port <n>',
      '0 takes any free one (default: 4780 if it is free)',
      wholeNumber(0, 65_535),
    )
    .addHelpText('after', examples('ui', 'ui fir --port 8080'))
    .action(async (id: string | undefined, options: UiOptions) =>
      (await import('./commands/ui.js')).ui(id, options),
    );
}

export function createProgram(): Command {
  const program = new Command('ipcore')
    .description('Bit-exact models, simulation and Verilog for open FPGA IP cores')
    .version(manifest.version)
    .exitOverride()
    .showHelpAfterError('Add --help for usage.')
    .addHelpText(
      'after',
      '\nExit status: 0 done, 1 a verification mismatch, 2 bad usage, parameters or input.',
    );
  const commands = [
    addList,
    addInfo,
    addRun,
    addGenerate,
    addVerify,
    addSynth,
    addDesign,
    addBer,
    addLink,
    addUi,
  ];
  for (const add of commands) add(program);
  return program;
}

// The test data of the emitted testbench, and the files that describe it.
import { ParameterRefusal } from '@ip/common';
import type { GeneratedFile } from '@ip/core';
import { softRows, testBlocks, type TestBlock } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import { asPacket } from '../data.js';
import { inFields } from '../fields.js';
import { sentFile } from './listing.js';
import type { BenchInput } from './rows.js';

/** A generated file is one string in memory, and the testbench's input takes some 30 bytes a step. */
const maxTestbenchBits = 5_000_000;

function blocksOf(config: ViterbiConfig): TestBlock[] {
  const bits = config.bitsPerBlock * config.blocks;
  if (bits > maxTestbenchBits) {
    const reason = `times bitsPerBlock it is ${bits}, but a testbench holds ${maxTestbenchBits}`;
    throw new ParameterRefusal('blocks', reason);
  }
  // An endless stream never restarts its encoder, so each block must leave it in state 0.
  const termination = config.hasPackets ? config.termination : 'terminated';
  return [...testBlocks({ ...config, termination })];
}

export function testDataInput(config: ViterbiConfig): BenchInput[] {
  return blocksOf(config).map((block) => {
    const { code, codeSet, sectors, startState, endState } = block;
    const packet = asPacket(
      inFields(config, code, block),
      config.fields,
      { codeSet },
      { state: endState },
    );
    return { ...packet, isListed: true, tcm: sectors && { sectors, startState } };
  });
}

/** A step's coded bits, with `x` where one is punctured. In TCM the uncoded bit comes first. */
function codedRows({ code, words, bits }: TestBlock): string[] {
  return Array.from(words, (word, step) => {
    const kept = code.keep[step % code.keep.length]!;
    const coded = code.polynomials.map((_, index) => {
      const place = code.polynomials.length - 1 - index;
      return (kept >> place) % 2 === 1 ? (word >> place) % 2 : 'x';
    });
    return (code.mode === 'tcm' ? [bits[step]! >> 1, ...coded] : coded).join(' ');
  });
}

/** For each received symbol whose sign is wrong: its block, its step and its polynomial. */
function errorPositions({ code, words, symbols, erased }: TestBlock, block: number): string[] {
  if (code.mode === 'tcm') return [];
  const lanes = code.polynomials.length;
  const positions: string[] = [];
  symbols.forEach((symbol, index) => {
    const [step, lane] = [Math.floor(index / lanes), index % lanes];
    const sent = (words[step]! >> (lanes - 1 - lane)) % 2;
    if (erased?.[index] !== 1 && Number(symbol < 0) !== sent)
      positions.push(`${block} ${step} ${lane}`);
  });
  return positions;
}

function errorReport(config: ViterbiConfig, blocks: readonly TestBlock[]): string[] {
  const totals = (mode: string, noun: string): string[] => {
    const ofMode = blocks.filter(({ code }) => code.mode === mode);
    const sent = ofMode.reduce((sum, block) => sum + block.sent, 0);
    const errors = ofMode.reduce((sum, block) => sum + block.channelErrors, 0);
    if (sent === 0) return [];
    return [
      `${noun} sent: ${sent}`,
      `${noun} in error: ${errors}`,
      `Error rate: ${(errors / sent).toPrecision(4)}`,
    ];
  };
  return [
    `Eb/N0 in dB: ${config.ebN0Db}`,
    ...totals('viterbi', 'Symbols'),
    ...totals('tcm', '8-PSK points'),
    'Symbols in error, by block, step and polynomial, each from 0:',
    ...blocks.flatMap(errorPositions),
  ];
}

export function testDataFiles(config: ViterbiConfig): GeneratedFile[] {
  const blocks = blocksOf(config);
  const files: Record<string, readonly (string | number)[]> = {
    [sentFile]: blocks.flatMap(({ bits }) => Array.from(bits)),
    'a_txsym.txt': blocks.flatMap(codedRows),
    // Blank lines part the blocks, so that `ipcore run` can read it.
    'a_rcvsym.txt': blocks.flatMap((block) => [...softRows(block.code, block), '']).slice(0, -1),
    'block_period_stim.txt': blocks.map(
      ({ bits, codeSet, endState }) =>
        `${bits.length} ${codeSet} ${config.traceback} 1 ${endState}`,
    ),
    'tcm_rcv_sector.txt': blocks.flatMap(({ sectors }) => Array.from(sectors ?? [])),
    'BER_report.txt': errorReport(config, blocks),
  };
  return Object.entries(files).map(([name, rows]) => ({
    path: `tb/${name}`,
    text: rows.map((row) => `${row}\n`).join(''),
  }));
}

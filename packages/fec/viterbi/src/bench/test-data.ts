// The test data of the emitted testbench, and the files that describe it.
import { ParameterRefusal } from '@ip/common';
import type { GeneratedFile } from '@ip/core';
import { softRows, testBlocks, type TestBlock } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import { asPacket } from '../data.js';
import { inFields } from '../fields.js';
import { doubleFeed } from '../model/double-feed.js';
import { doubleFedNames, testDataNames } from './listing.js';
import { listings, type BenchInput } from './rows.js';

/** A generated file is one string in memory, and the testbench's input takes some 30 bytes a step. */
const maxTestbenchBits = 5_000_000;

function blocksOf(config: ViterbiConfig): TestBlock[] {
  const bits = config.bitsPerBlock * config.blocks;
  if (bits > maxTestbenchBits) {
    const reason = `times bitsPerBlock it is ${bits}, but a testbench holds ${maxTestbenchBits}`;
    throw new ParameterRefusal('blocks', reason);
  }
  const longest = Math.max(...config.codes.map((code) => code.constraintLength));
  if (config.bitsPerBlock < longest) {
    // There is no room for data and a tail, so the block ends in a state that the core is told.
    return [...testBlocks({ ...config, termination: 'truncated', bitsPerBlock: longest })];
  }
  // An endless stream never restarts its encoder, so each block must leave it in state 0.
  const termination = config.hasPackets ? config.termination : 'terminated';
  return [...testBlocks({ ...config, termination })];
}

/** A tail-biting block, for a core that does not wrap blocks itself and has room for it twice. */
function blockToFeedTwice(config: ViterbiConfig): TestBlock[] {
  const room = config.holdsBlock ? Math.floor(config.maxBlock / 2) : Infinity;
  const bitsPerBlock = Math.min(10 * config.maxConstraintLength, room);
  if (config.isTailBiting || bitsPerBlock < config.maxConstraintLength) return [];
  const codes = config.codes.slice(0, 1);
  return [...testBlocks({ ...config, codes, termination: 'tailBiting', bitsPerBlock, blocks: 1 })];
}

/** The kept bits leave as the block's second half, and then its first. */
function doubleFedInput(config: ViterbiConfig, block: TestBlock): BenchInput {
  const steps = block.bits.length;
  const listing = new Uint8Array(2 * steps).fill(listings.dropped);
  listing.fill(listings.doubleFed, steps >> 1, steps + (steps >> 1));
  return { ...doubleFeed(inFields(config, block.code, block), config.fields), listing };
}

function doubleFedSent({ bits }: TestBlock): number[] {
  return Array.from(bits, (_, step) => bits[(step + (bits.length >> 1)) % bits.length]! % 2);
}

export function testDataInput(config: ViterbiConfig): BenchInput[] {
  const packets = blocksOf(config).map((block) => {
    const { code, codeSet, sectors, startState, endState } = block;
    const packet = asPacket(
      inFields(config, code, block),
      config.fields,
      { codeSet },
      { state: endState },
    );
    const listing = new Uint8Array(block.bits.length).fill(listings.testData);
    return { ...packet, listing, tcm: sectors && { sectors, startState } };
  });
  return [...packets, ...blockToFeedTwice(config).map((block) => doubleFedInput(config, block))];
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
function errorPositions(received: TestBlock, block: number): string[] {
  const { code, words, symbols, erased, wrongPoints } = received;
  if (wrongPoints !== undefined) return wrongPoints.map((step) => `${block} ${step}`);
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
    'Symbols in error, by block, step and (except in TCM) polynomial, each from 0:',
    ...blocks.flatMap(errorPositions),
  ];
}

export function testDataFiles(config: ViterbiConfig): GeneratedFile[] {
  const blocks = blocksOf(config);
  const files: Record<string, readonly (string | number)[]> = {
    [testDataNames.reference]: blocks.flatMap(({ bits }) => Array.from(bits)),
    'a_txsym.txt': blocks.flatMap(codedRows),
    // Blank lines part the blocks, so that `ipcore run` can read it.
    'a_rcvsym.txt': blocks.flatMap((block) => [...softRows(block.code, block), '']).slice(0, -1),
    'block_period_stim.txt': blocks.map(
      ({ bits, codeSet, endState }) =>
        `${bits.length} ${codeSet} ${config.traceback} 1 ${endState}`,
    ),
    'tcm_rcv_sector.txt': blocks.flatMap(({ sectors }) => Array.from(sectors ?? [])),
    'BER_report.txt': errorReport(config, blocks),
    ...(!config.isTailBiting && {
      [doubleFedNames.reference]: blockToFeedTwice(config).flatMap(doubleFedSent),
    }),
  };
  return Object.entries(files).map(([name, rows]) => ({
    path: `tb/${name}`,
    text: rows.map((row) => `${row}\n`).join(''),
  }));
}

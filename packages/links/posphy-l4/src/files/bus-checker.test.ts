import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import {
  markedStream,
  receivedStreams,
  statusFrames,
  wordsOfText,
} from '../model/answers.testing.js';
import { busChecker } from './bus-checker.js';

/** Whether the checker objects to each run. Its status words come first, and then its bus words. */
function objections(runs) {
  const blocks = runs.map(({ wire = 'c000F', status = '11', parameters = {} }, n) => {
    const given = Object.entries({ SLOTS: 1, ...parameters }).map(
      ([key, value]) => `.${key}(${value})`,
    );
    const statusSteps = status
      .split(' ')
      .map((word) => `stat${n} = 2'b${word}; #1 sclk${n} = 1; #1 sclk${n} = 0;`);
    const wordSteps = wordsOfText(wire).map(
      (word) => `word${n} = ${word}; #1 dclk${n} = !dclk${n}; #1;`,
    );
    return `reg on${n} = 0, dclk${n} = 1, sclk${n} = 0; reg [16:0] word${n}; reg [1:0] stat${n};
      x_bus_checker #(${given}) checker${n} (on${n}, dclk${n}, word${n}[16], word${n}[15:0], sclk${n}, stat${n});
      initial begin #1 on${n} = 1; ${[...statusSteps, ...wordSteps].join('\n')} end`;
  });
  const counts = runs.map((_, n) => `$display("= %0d", checker${n}.errors);`);
  const folder = scratchFolder();
  const top = `module top; ${blocks.join('\n')} initial #9999 begin ${counts.join('\n')} end endmodule`;
  writeFileSync(join(folder, 'all.v'), busChecker('x') + top);
  runTool('iverilog', ['-o', 'all.vvp', 'all.v'], folder);
  return [...runTool('vvp', ['all.vvp'], folder).matchAll(/^= (\d+)/gm)].map(
    ([, count]) => count !== '0',
  );
}

describe.skipIf(lacks('iverilog'))('the bus checker', () => {
  it('objects to exactly the known streams that break a rule', () => {
    const isIllegal = ({ flags }) => flags.some((flag) => flag !== 'err_rd_eop_abort');
    expect(objections([...receivedStreams, markedStream])).toEqual([
      ...receivedStreams.map(isIllegal),
      true,
    ]);
  });

  it('passes the known frames, and no frame with a bit flipped', () => {
    const runs = statusFrames.map(([ports, MULTIPLIER, , selected, frame]) => ({
      status: `${frame} ${frame}`,
      parameters: { SLOTS: ports.length, MULTIPLIER, HITLESS: Number(selected !== null) },
    }));
    const flipped = runs.map((run) => ({
      ...run,
      status: run.status.replace(/.$/, (bit) => 1 - bit),
    }));
    expect(objections([...runs, ...flipped])).toEqual([
      ...runs.map(() => false),
      ...runs.map(() => true),
    ]);
  });

  it('holds a transmitter to its credit, and to training when there are no frames', () => {
    const twoBlocks = 'c000F c9006 d0000*16 c000F';
    const training = 'c000F c0FFF*10 dF000*10 c0FFF*10';
    const silence = '11 11 11 11';
    const runs = [
      { wire: twoBlocks, status: '11 00 11', parameters: { MOST_BLOCKS: 2 } },
      { wire: twoBlocks, status: '11 00 11', parameters: { MOST_BLOCKS: 1 } },
      { wire: twoBlocks, status: '11 10 10', parameters: { MOST_BLOCKS: 2 } },
      { wire: training, status: silence, parameters: { STOP_WORDS: 4 } },
      { wire: 'c000F*6', status: silence, parameters: { STOP_WORDS: 4 } },
      { wire: `c000F ${training}` },
    ];
    expect(objections(runs)).toEqual([false, true, true, false, true, true]);
  });
});

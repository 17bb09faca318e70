import { expect, it } from 'vitest';
import { workbench } from '../../cli.testing.js';
import { parseLevels } from './values.js';

const sweep = 'ber --ebn0 2,3.5 --rates 1/2,3/4 --errors 1500 --max-bits 5e5';

it('gives one result on any number of threads, and from merged parts', () => {
  const { succeeds, read, ipcore } = workbench();
  const shown = succeeds(`${sweep} --threads 1 -o one.csv --plot one.svg`);
  expect(shown).toMatch(/rate 1\/2 +3\.5 dB +500000 /);
  expect(read('one.svg')).toContain('rate 3/4');
  expect(succeeds(`${sweep} viterbi --threads 2 -o -`)).toBe(read('one.csv'));

  for (const index of [1, 2]) succeeds(`${sweep} --shard ${index}/2 -o part${index}.json`);
  expect(succeeds('ber --merge part2.json part1.json -o all.csv --plot all.svg')).toBe(shown);
  expect([read('all.csv'), read('all.svg')]).toEqual([read('one.csv'), read('one.svg')]);
  const { status, stderr } = ipcore('ber --merge part2.json');
  expect([status, stderr]).toEqual([2, 'ipcore: parts are missing: 1/2\n']);
});

it('takes a preset and a block length, and says which parameters it does not use', () => {
  const line = 'ber --preset lte --set ebN0Db=9 --block-bits 40 --ebn0 -1 --max-bits 4000 --json';
  const { stdout, stderr } = workbench().ipcore(line);
  expect(JSON.parse(stdout).points).toMatchObject([{ rate: '1/3', ebN0Db: -1, blocks: 100 }]);
  expect(stderr).toContain('does not use ebN0Db');
});

it.each([
  ['ber fir', 'fir is no decoder'],
  ['ber --shard 1/2 -o a.csv', 'writes a part'],
  ['ber --merge a.json --seed 2', 'cannot be used with'],
  ['ber --merge a.json --set softBits=4', 'from the parts'],
  ['ber --max-bits 1e15 --errors 1e12 -o no/folder.csv', 'no/folder.csv'],
])('refuses %s', (line, reason) => {
  const { ipcore, list } = workbench();
  const { status, stderr } = ipcore(line);
  expect([status, list()]).toEqual([2, []]);
  expect(stderr).toContain(reason);
});

it('reads levels as lists and ranges', () => {
  expect(parseLevels('0:0.1:0.3,-2:-1,0.2,7')).toEqual([0, 0.1, 0.2, 0.3, -2, -1, 7]);
  for (const text of ['', '1:', '5:1', '0:5:0.5', '0:0:5', '101', '0:1e-9:5', '3dB']) {
    expect(() => parseLevels(text), text).toThrow();
  }
});

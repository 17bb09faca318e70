import { collect, memorySink, memorySource, range } from '@ip/common';
import { fpAbs } from '@ip/fp-abs';
import { fpAddSub } from '@ip/fp-add-sub';
import { fpConvert } from '@ip/fp-convert';
import { fpSqrt } from '@ip/fp-sqrt';
import { describe, expect, it } from 'vitest';
import { f16 } from '../format.js';
import { readOperations } from './files.js';

async function run(core, values, content, outputName = 'out.csv') {
  const { config, declaration } = core.configure(values);
  const job = await declaration.files.open([memorySource('in.csv', content)]);
  const [sink, notes] = [memorySink(outputName), []];
  await job.write(config, sink, core.configure(values).run(job.read(config)), (note) =>
    notes.push(note),
  );
  return { text: new TextDecoder().decode(sink.bytes()), notes };
}

const plain = { ...f16, statusPorts: [] };
const sums = async (content) => (await run(fpAddSub, plain, content)).text;
const utf16 = (text) => new Uint8Array(Buffer.from(`\ufeff${text}`, 'utf16le'));

describe('operand files', () => {
  it('writes a header, 0x patterns and plain bits', async () => {
    const content = 'dataa,datab\n1,0x3C00\ninf,-inf\n-0,-0\nnan,1\n';
    expect((await run(fpAddSub, { ...f16, flags: true }, content)).text).toBe(
      'result,overflow,underflow,zero,nan,flags\n0x4000,0,0,0,0,0x00\n0x7E00,0,0,0,1,0x10\n' +
        '0x8000,0,0,1,0,0x00\n0x7E00,0,0,0,1,0x00\n',
    );
  });

  it.each([
    ['plain', 'dataa,datab\n-0,5\n1.5,0x3c00'],
    ['with a mark and CRLF', '\ufeffdataa,datab\r\n-0,5\r\n1.5,0X3C00\r\n\r\n'],
    ['in UTF-16 with tabs', utf16('dataa\tdatab\r\n-0\t5\r\n1.5\t1\r\n')],
    ['with semicolons and decimal commas', 'dataa;datab\n-0;5\n1,5;1\n'],
    ['with a declared separator', 'sep=;\ndataa;datab\n-0;5\n1,5;1\n'],
    ['quoted', '"dataa","datab"\n"\u22120","5"\n"1,5","1.0E+00"\n'],
    ['in another order and case', ' DataB , DataA \n5, -0\n1, 1.5\n'],
    ['under a title', 'Sums of dataa and datab,\n,\ndataa,datab\n# first\n-0,5\n,\n1.5,1 # last\n'],
    ['with a margin', ',dataa,datab,\n,-0,5,\n,1.5,1,\n'],
    ['from pandas', ',dataa,datab\n0,-0.0,5.0\n1,1.5,1.0\n'],
    ['from numpy', '# dataa datab\n-0.0e+00 5.0e+00\n1.5e+00 1.0e+00\n'],
    ['from Markdown', '| dataa | datab |\n|---|---|\n| -0 | 5 |\n| 1.5 | 1 |\n'],
    ['beside a heading with a number', 'case 1,dataa,datab,2024\na,-0,5,\nb,1.5,1,\n'],
    ['beside a heading with marks', 'error %,dataa,datab,a|b;c\n0,-0,5,\n0,1.5,1,\n'],
    ['beside remarks with marks', 'note,dataa,datab\n5" disk #2,-0,5\nhttp://a/*,1.5,1 # last\n'],
    [
      'beside cells of several lines',
      '"my\nnote",dataa,datab\n"a,""b""\n\n1,2,3\n",-0,5\n,1.5,1\n',
    ],
    ['beside stray quotes', 'dataa,datab,note\n-0,5,"open\n1.5,1,5" disk\n'],
    ['with a row commented out', '#,dataa,datab\n1,-0,5\n# 2,7,7\n3,1.5,1\n'],
    ['with blanks', 'dataa  datab\n   -0      5\n  1.5      1\n'],
  ])('reads a file that is %s', async (_, content) => {
    expect(await sums(content)).toBe('result\n0x4500\n0x4100\n');
  });

  it('does not take a row for the header because a remark names a port', async () => {
    expect((await run(fpSqrt, plain, 'data,kind\n4,data\n')).text).toBe('result\n0x4000\n');
  });

  it('rounds a decimal once, and not by way of a double', async () => {
    expect(await sums('dataa,datab\n1.00048828125000000000001,0\n')).toBe('result\n0x3C01\n');
  });

  it('tells of an infinity that E4M3 cannot hold', async () => {
    const { notes } = await run(fpConvert, fpConvert.preset('from-e4m3'), 'dataa\nnan\ninf\n');
    expect(notes).toEqual(['in.csv, line 3: dataa is too large for the format, and overflows']);
  });

  it('reads a lone column with decimal commas', async () => {
    expect((await run(fpSqrt, plain, 'data\n2,25\n4\n')).text).toBe('result\n0x3E00\n0x4000\n');
  });

  it('refuses a lone column with a missing value, or with what may be thousands', async () => {
    await expect(run(fpSqrt, plain, 'data\n1\n""\n4\n')).rejects.toThrow(
      'line 3: data has no value',
    );
    await expect(run(fpSqrt, plain, 'data\n"1,024"\n')).rejects.toThrow('thousands separator');
  });

  it('writes only the header for a file with no rows', async () => {
    expect(await sums('dataa,datab\n')).toBe('result\n');
  });

  it('reads modes by number or name, and bits as spreadsheets write them', async () => {
    const values = { ...plain, direction: 'variable', rounding: 'dynamic' };
    const content = 'dataa,datab,add_sub,rm\n1,1e-4,TRUE,up\n1,1e-4,0,0x1\n1,1e-4,1.0,7\n';
    expect((await run(fpAddSub, values, content)).text).toBe('result\n0x3C01\n0x3BFF\n0x3C00\n');
    await expect(run(fpAddSub, values, `${content}1,1,1,8`)).rejects.toThrow(
      'line 5: rm "8" is not a whole number from 0 to 7',
    );
  });

  it('takes status inputs that are left out as 0', async () => {
    const { text } = await run(
      fpAbs,
      { ...f16, statusPorts: ['zero', 'nan'] },
      'data,nan_in\n-1,1\n',
    );
    expect(text).toBe('result,zero,nan\n0x3C00,0,1\n');
  });

  it('reads integers and fixed point by value', async () => {
    const q4 = { ...f16, operation: 'fixedToFloat', fixedWidth: 8, fractionWidth: 4 };
    expect((await run(fpConvert, q4, 'dataa\n-8\n0.09375\n0xF0\n')).text).toBe(
      'result\n0xC800\n0x3000\n0xBC00\n',
    );
    await expect(run(fpConvert, q4, 'dataa\n7.97\n')).rejects.toThrow(
      `line 2: dataa "7.97" is outside the port's range, -8 to 7.9375`,
    );
    await expect(run(fpConvert, {}, 'dataa\n1e999999999\n')).rejects.toThrow('is outside');
    await expect(run(fpConvert, {}, 'dataa\n2.5\n')).rejects.toThrow('is not a whole number');
  });

  it('tells of a column that it does not read, and of a number that overflows', async () => {
    const { notes } = await run(fpAddSub, plain, 'dataa,datab,rm\n1,1,0\n1e5,1,0\n1e6,1,0\n');
    expect(notes).toEqual([
      '1 column not read, "rm": with these parameters the inputs are dataa, datab',
      'in.csv, line 3: dataa is too large for the format, and overflows',
    ]);
  });

  it.each(
    [
      ['', 'in.csv, line 1: the file is empty'],
      ['1,2\n', 'line 1: found "1,2", but a header must name the operands'],
      ['1,2\ndataa,datab\n3,4\n', 'line 1: found "1,2"'],
      ['dataa,b\n1,2\n', 'line 1: the header has "dataa,b", but no column datab'],
      ['dataa,datab,dataa\n', 'line 1: two columns are named dataa'],
      ['dataa,datab\n\n1,0x13C00\n', 'line 3: datab "0x13C00" has 17 bits, but the port has 16'],
      ['dataa,datab\none,two\n1,2\n', 'line 2: dataa "one" is neither a decimal number nor 0x'],
      ['dataa,datab\n3C00,1\n', 'put 0x before a bit pattern'],
      ['dataa,datab\n,1\n', 'line 2: dataa has no value'],
      ['dataa,datab,note\n1,2,"a\nb"\n1,,c\n', 'line 4: datab has no value'],
      ['dataa,datab\n"1\n2",3\n', 'line 2: dataa "1 2"'],
      ['dataa,datab\n1\n', 'line 2: datab has no value'],
      ['dataa,datab\n1,5,2,5\n', 'line 2: found 4 values for 2 columns'],
      [`dataa,datab\n${'1,2\n'.repeat(5000)}1,#N/A\n`, 'line 5002: datab "#N/A"'],
    ].map(([content, message]) => ({ content, message })),
  )('refuses with $message', async ({ content, message }) => {
    await expect(sums(content)).rejects.toThrow(message);
  });

  it('writes tabs into a .tsv, and refuses a name that promises no text', async () => {
    const values = { ...f16, statusPorts: ['zero'] };
    expect((await run(fpSqrt, values, 'data\n0\n', 'o.tsv')).text).toBe(
      'result\tzero\n0x0000\t1\n',
    );
    await expect(run(fpSqrt, values, 'data\n0\n', 'o.npy')).rejects.toThrow(
      'o.npy: results are text',
    );
  });

  it('streams: it gives rows long before the file ends, and all of them in the end', async () => {
    let sent = 0;
    async function* chunks() {
      yield new TextEncoder().encode('data\n');
      for (; sent < 40; sent++)
        yield new TextEncoder().encode(
          range(1000)
            .map(() => '0x3C00\n')
            .join(''),
        );
    }
    const rows = readOperations(
      { name: '-', chunks: chunks() },
      fpSqrt.configure(f16).config.signature.inputs,
    );
    const first = await rows.next();
    expect(sent).toBeLessThan(20);
    expect(first.value.length + (await collect(rows)).flat().length).toBe(40_000);
  });
});

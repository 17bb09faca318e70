import type { ByteSource, SampleBlock } from '@ip/common';
import { refusalAt } from '../names.js';
import { firstColumnRole } from '../text/index-column.js';
import { lineBatches, type LineCursor } from '../text/lines.js';
import type { TableRow } from '../text/rows.js';
import { TableParser } from '../text/table.js';
import { BlockBuilder } from './block-builder.js';
import { checkChannelLimit, checkChannels } from './columns.js';
import type { SampleColumn, SampleReader } from './types.js';

export async function openText(source: ByteSource): Promise<SampleReader> {
  const batches = lineBatches(source);
  try {
    return await readStart(source.name, batches);
  } catch (error) {
    await batches.return(undefined);
    throw error;
  }
}

async function readStart(name: string, batches: AsyncGenerator<LineCursor>): Promise<SampleReader> {
  const parser = new TableParser(name, { integers: true });
  let cursor: LineCursor | undefined;
  let start: TableRow[] = [];
  while (start.length === 0) {
    const line = cursor?.next();
    if (line !== undefined) start = parser.push(line);
    else if ((cursor = await nextOf(batches)) === undefined) {
      start = parser.end();
      break;
    }
  }
  const header = start.find((row) => row.kind === 'header');
  const rows = start.filter((row) => row.kind === 'row');
  const first = rows[0];
  const role = firstColumnRole(name, header, rows);
  const skipped = role === 'index' ? 1 : 0;
  const channels = first && first.cells.length - skipped;
  checkChannelLimit(name, channels ?? 0);
  const doubt =
    'the first column counts the rows but is read as a channel; ' +
    'if it is an index, delete it or head it "index"';

  async function* blocks(columns: readonly SampleColumn[]): AsyncGenerator<SampleBlock> {
    try {
      if (first === undefined) return;
      const block = new BlockBuilder(name, columns, skipped, first.line);
      // A mistyped value is a better explanation than a count of columns.
      block.checkNumbers(first);
      checkChannels(name, channels, columns.length);
      for (const row of rows) {
        block.add(row);
        if (block.full) yield block.take();
      }
      for (; cursor !== undefined; cursor = await nextOf(batches)) {
        while (block.fill(cursor, parser)) yield block.take();
      }
      if (!block.empty) yield block.take();
      if (parser.inComment) parser.end();
    } finally {
      await batches.return(undefined);
    }
  }
  return {
    kind: 'text',
    channels,
    names: header?.cells.slice(skipped),
    warning: role === 'doubtful' ? refusalAt(name, first!.line, doubt).message : undefined,
    blocks,
  };
}

async function nextOf(batches: AsyncGenerator<LineCursor>): Promise<LineCursor | undefined> {
  const next = await batches.next();
  return next.done === true ? undefined : next.value;
}

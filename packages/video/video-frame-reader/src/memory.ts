import { Refusal } from '@ip/common';
import { hexAddress } from '@ip/video';

const pageBytes = 4096;

interface Page {
  readonly bytes: Uint8Array;
  readonly isLoaded: Uint8Array;
}

/** The pieces of a run of bytes that each lie within a page. */
function* piecesOf(
  address: number,
  length: number,
): Generator<Record<'page' | 'from' | 'to' | 'done', number>> {
  for (let done = 0; done < length;) {
    const from = (address + done) % pageBytes;
    const to = Math.min(from + length - done, pageBytes);
    yield { page: Math.floor((address + done) / pageBytes), from, to, done };
    done += to - from;
  }
}

/** What has been loaded, anywhere in 4 GiB. The rest is unknown, and so cannot be modelled. */
export class LoadedMemory {
  private readonly pages = new Map<number, Page>();

  write(address: number, bytes: Uint8Array): void {
    for (const { page, from, to, done } of piecesOf(address, bytes.length)) {
      const held = this.pages.get(page) ?? {
        bytes: new Uint8Array(pageBytes),
        isLoaded: new Uint8Array(pageBytes),
      };
      held.bytes.set(bytes.subarray(done, done + to - from), from);
      held.isLoaded.fill(1, from, to);
      this.pages.set(page, held);
    }
  }

  read(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (const { page, from, to, done } of piecesOf(address, length)) {
      const held = this.pages.get(page);
      const gap = held?.isLoaded.subarray(from, to).indexOf(0) ?? 0;
      if (held === undefined || gap >= 0) {
        const frame = `the frame of ${length} bytes at ${hexAddress(address)}`;
        throw new Refusal(
          `${frame} shows ${hexAddress(address + done + gap)}, where nothing was loaded`,
        );
      }
      bytes.set(held.bytes.subarray(from, to), done);
    }
    return bytes;
  }
}

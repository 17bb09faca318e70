import { randomBytes } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { realpath, rename, stat, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { ByteSink } from '@ip/common';
import { onExit } from 'signal-exit';
import { fileRefusal, onFile, openFile } from './files.js';

const unfinished = new Set<string>();

onExit(() => {
  for (const path of unfinished) rmSync(path, { force: true });
});

/** Where output goes. Nothing of it shows, and no old file is touched, before `commit`. */
export interface Output extends ByteSink {
  /** Waits until everything is written, which is where a full disk shows. */
  close(): Promise<void>;
  commit(): Promise<void>;
}

/** A file that is written beside its target. If the process ends first, it is removed. */
export class OutputFile implements Output {
  /** Written in the background, while the caller works out what comes next. */
  private buffer = new Uint8Array(0);
  private writing: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly name: string,
    private readonly file: FileHandle,
    /** Undefined for a device or a named pipe, which is written directly. */
    private readonly paths: { readonly draft: string; readonly target: string } | undefined,
  ) {}

  static create(name: string): Promise<OutputFile> {
    return onFile('write', name, async () => {
      const old = await stat(name).catch(() => undefined);
      if (old !== undefined && !old.isFile()) {
        return new OutputFile(name, await openFile(name, 'w'), undefined);
      }
      const target = old === undefined ? name : await realpath(name);
      const draft = join(dirname(target), `.ipcore-${randomBytes(6).toString('hex')}.tmp`);
      unfinished.add(draft);
      return new OutputFile(name, await openFile(draft, 'wx', old?.mode), { draft, target });
    });
  }

  async write(bytes: Uint8Array): Promise<void> {
    await this.writing;
    if (this.buffer.length < bytes.length) this.buffer = new Uint8Array(bytes.length);
    this.buffer.set(bytes);
    this.writing = onFile('write', this.name, () => this.writeAll(bytes.length));
    // Its failure is raised by the next call, and must not count as unhandled before that.
    this.writing.catch(() => undefined);
  }

  /** For a writer that cannot wait. Do not mix it with `write`. */
  writeNow(text: string): void {
    try {
      writeFileSync(this.file.fd, text);
    } catch (error) {
      throw fileRefusal('write', this.name, error);
    }
  }

  get patch(): ByteSink['patch'] {
    if (this.paths === undefined) return undefined;
    return async (offset, bytes) => {
      await this.writing;
      await onFile('write', this.name, () => this.file.write(bytes, 0, bytes.length, offset));
    };
  }

  async close(): Promise<void> {
    await this.writing;
    await onFile('write', this.name, () => this.file.close());
  }

  async commit(): Promise<void> {
    if (this.paths === undefined) return;
    const { draft, target } = this.paths;
    await onFile('write', this.name, () => rename(draft, target));
    unfinished.delete(draft);
  }

  private async writeAll(length: number): Promise<void> {
    for (let done = 0; done < length;) {
      done += (await this.file.write(this.buffer, done, length - done)).bytesWritten;
    }
  }
}

const standardOutput: Output = {
  name: '-',
  // A failure here is handled where the stream reports it.
  write: (bytes) => new Promise((resolve) => process.stdout.write(bytes, () => resolve())),
  close: () => Promise.resolve(),
  commit: () => Promise.resolve(),
};

/** A file or, for `-`, standard output. */
export function openOutput(path: string): Promise<Output> {
  return path === '-' ? Promise.resolve(standardOutput) : OutputFile.create(path);
}

/** Puts outputs in place, but only once all of them are complete. */
export async function commitAll(outputs: readonly Output[]): Promise<void> {
  for (const output of outputs) await output.close();
  for (const output of outputs) await output.commit();
}

/** Writes a whole text file, leaving `commit` to the caller. */
export async function draftFile(path: string, text: string): Promise<Output> {
  const file = await OutputFile.create(path);
  file.writeNow(text);
  await file.close();
  return file;
}

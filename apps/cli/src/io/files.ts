import { open, type FileHandle } from 'node:fs/promises';
import { getSystemErrorMap } from 'node:util';
import { Refusal } from '@ip/common';

/** A failure of the file system as a refusal that names the file; any other error as it is. */
export function fileRefusal(action: 'read' | 'write', path: string, error: unknown): unknown {
  const [, reason] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? [];
  if (reason === undefined) return error;
  const plain = reason === 'illegal operation on a directory' ? 'it is a folder' : reason;
  return new Refusal(`cannot ${action} ${path}: ${plain}`);
}

/** Does `work`, turning a failure of the file system into a refusal. */
export async function onFile<T>(
  action: 'read' | 'write',
  path: string,
  work: () => T | Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw fileRefusal(action, path, error);
  }
}

const handles = new Set<FileHandle>();

/** Opens a file. One that a refusal leaves open is closed by the exit, not noisily by the GC. */
export async function openFile(path: string, flags = 'r', mode?: number): Promise<FileHandle> {
  const handle = await open(path, flags, mode);
  handles.add(handle);
  return handle;
}

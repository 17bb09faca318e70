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

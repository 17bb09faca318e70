import { loadCore } from '@ip/catalog';
import { Refusal } from '@ip/common';
import { serveEditor, type Served } from '@ip/editor';

export interface UiOptions {
  readonly port?: number;
}

/** The same each time if it can be, so that bookmarks last. */
const usualPort = 4780;

async function onUsualOrFreePort(): Promise<Served> {
  try {
    return await serveEditor(usualPort);
  } catch (error) {
    if (error instanceof Refusal) return serveEditor(0);
    throw error;
  }
}

/** Returns once it is listening; the server keeps the process alive. */
export async function ui(id: string | undefined, { port }: UiOptions): Promise<void> {
  const query = id === undefined ? '' : `?core=${(await loadCore(id)).id}`;
  const { url } = await (port === undefined ? onUsualOrFreePort() : serveEditor(port));
  console.log(`The parameter editor is at ${url}${query}\nCtrl+C ends it.`);
}

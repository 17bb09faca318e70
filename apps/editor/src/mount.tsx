import { render } from 'preact';
import { Editor } from './ui/editor.js';

/**
 * Puts a core's editor in an empty element, and returns what takes it out again. It lives in a
 * shadow root, and takes only its font and its `color-scheme` from the page.
 */
export function mountEditor(host: HTMLElement, coreId: string): () => void {
  const href = new URL('editor.css', import.meta.url).href;
  const styles = Object.assign(document.createElement('link'), { rel: 'stylesheet', href });
  const root = document.createElement('div');
  // The page cannot see that a field in here has the focus, and would take keys for its shortcuts.
  root.addEventListener('keydown', (event) => {
    if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
  });
  styles.onload = () => render(<Editor coreId={coreId} />, root);
  host.attachShadow({ mode: 'open' }).append(styles, root);
  return () => {
    styles.onload = null;
    render(null, root);
  };
}

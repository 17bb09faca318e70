import { withBase, type Theme } from 'vitepress';
import DefaultTheme from 'vitepress/theme';
import { defineComponent, h, onMounted, onUnmounted, ref } from 'vue';

interface EditorModule {
  mountEditor(this: void, host: HTMLElement, coreId: string): () => void;
}

/** Loads the bundle that `ipcore ui` serves, so the site does not bundle the cores again. */
const CoreEditor = defineComponent(
  (props: { core: string }) => {
    const host = ref<HTMLElement | null>(null);
    let unmount: (() => void) | undefined;
    const reveal = (): void => {
      if (location.hash.includes('=')) host.value?.scrollIntoView();
    };
    onMounted(async () => {
      addEventListener('hashchange', reveal);
      const address = withBase('/editor/mount.js');
      const { mountEditor } = (await import(/* @vite-ignore */ address)) as EditorModule;
      if (host.value !== null) unmount = mountEditor(host.value, props.core);
    });
    onUnmounted(() => {
      removeEventListener('hashchange', reveal);
      unmount?.();
    });
    return () => h('div', { ref: host, class: 'core-editor' });
  },
  { props: ['core'] },
);

export default {
  extends: DefaultTheme,
  enhanceApp: ({ app }) => void app.component('CoreEditor', CoreEditor),
} satisfies Theme;

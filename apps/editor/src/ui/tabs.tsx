import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

/** Every tab stays mounted, so that it keeps its results. */
export function Tabs(props: {
  readonly tabs: Readonly<Record<string, (isOpen: boolean) => VNode | null>>;
}): VNode {
  const names = Object.keys(props.tabs);
  const [open, setOpen] = useState(0);
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent): void => {
    const step = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
    if (step === 0) return;
    const next = (open + step + names.length) % names.length;
    setOpen(next);
    ((currentTarget as HTMLElement).children[next] as HTMLElement).focus();
  };
  return (
    <>
      <div class="tabs" role="tablist" onKeyDown={onKeyDown}>
        {names.map((name, index) => (
          <button
            role="tab"
            aria-selected={index === open}
            tabIndex={index === open ? 0 : -1}
            onClick={() => setOpen(index)}
          >
            {name}
          </button>
        ))}
      </div>
      {names.map((name, index) => (
        <div class="tab" role="tabpanel" aria-label={name} hidden={index !== open}>
          {props.tabs[name]!(index === open)}
        </div>
      ))}
    </>
  );
}

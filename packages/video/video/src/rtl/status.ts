import { bool, type Bool, type Builder } from '@ip/hdl';

/** What `serveRegisters` gives for a `controlMap`. */
export interface GoAndStatus {
  readonly control: { readonly go: Bool };
  readonly status: { readonly running: { set(value: Bool): void } };
}

/** Status is 1 during a frame, and after it for as long as Go stays set. */
export function driveStatus(m: Builder, { control, status }: GoAndStatus, isInFrame: Bool): void {
  const wasRunning = m.reg('was_running', bool, { reset: false });
  const isRunning = m.name('is_running', isInFrame.or(wasRunning.and(control.go)));
  wasRunning.next(isRunning);
  status.running.set(isRunning);
}

/** Bad parameters or input. The message is for the user, and needs no stack trace. */
export class Refusal extends Error {
  override readonly name: string = 'Refusal';
}

/** A refusal that one parameter is to blame for, so that a form can show it beside the field. */
export class ParameterRefusal extends Refusal {
  override readonly name: string = 'ParameterRefusal';

  constructor(
    readonly parameter: string,
    readonly reason: string,
  ) {
    super(`${parameter}: ${reason}`);
  }
}

/** Quotes a piece of the user's input for a message: short, and free of control characters. */
export function quoted(text: string, limit = 40): string {
  const shown = text.length > limit ? `${text.slice(0, limit)}...` : text;
  return JSON.stringify(shown).replace(
    /[\p{Cc}\p{Cf}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** `1 tap`, `2 taps`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** A decimal number as people type it, or NaN. */
export function numberIn(text: string): number {
  const plain = text.trim().replace('\u2212', '-');
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

const keptAtEachEnd = 32_768;

/** Keeps the start of a program's output (the first error) and its end (the verdict). */
export class BoundedLog {
  private head = '';
  private tail = '';
  private total = 0;

  append(text: string): void {
    const room = keptAtEachEnd - this.head.length;
    this.head += text.slice(0, room);
    this.tail = (this.tail + text.slice(room)).slice(-keptAtEachEnd);
    this.total += text.length;
  }

  toString(): string {
    const dropped = this.total - this.head.length - this.tail.length;
    const gap = dropped > 0 ? `\n[${dropped} characters left out]\n` : '';
    return this.head + gap + this.tail;
  }
}

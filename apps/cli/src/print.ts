/** Prints JSON, with an integer too large for a double as a string. */
export function printJson(value: unknown): void {
  const exact = (_: string, item: unknown): unknown => {
    if (typeof item !== 'bigint') return item;
    return Number.isSafeInteger(Number(item)) ? Number(item) : String(item);
  };
  console.log(JSON.stringify(value, exact, 2));
}

const widestColumn = 40;

/** Rows as lines, with the columns lined up. A very long cell pushes only its own row along. */
export function table(rows: readonly (readonly string[])[], margin = ''): string {
  const widthOf = (column: number): number =>
    Math.max(
      0,
      ...rows.map((row) => row[column]!.length).filter((length) => length <= widestColumn),
    );
  const line = (row: readonly string[]): string =>
    margin + row.map((cell, column) => cell.padEnd(widthOf(column))).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

/** A value in a few characters: of a long list, only its length. */
export function brief(value: unknown): string {
  if (value === undefined) return '-';
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : +value.toPrecision(6));
  if (!Array.isArray(value))
    return typeof value === 'object' ? JSON.stringify(value) : `${value as string}`;
  const whole = value.length <= 8 ? `[${value.map(brief).join(', ')}]` : undefined;
  return whole !== undefined && whole.length <= 32 ? whole : `(a list of ${value.length})`;
}

/** Tells the user something, apart from the result. */
export function note(message: string): void {
  console.error(`ipcore: note: ${message}`);
}

/** Text that Markdown will show as it is, in a table too. */
export function plain(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~]/g, '\\$&').replaceAll('\n', ' ');
}

export function code(text: string): string {
  return text === '' ? '' : `\`\` ${text.replaceAll('|', '\\|').replaceAll('\n', ' ')} \`\``;
}

export function table(columns: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [columns, columns.map(() => '---'), ...rows];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Markup for the page itself. Anywhere else, what looks like a tag is shown as text. */
export function rawHtml(html: string): string {
  return `\`\`\`raw-html\n${html}\n\`\`\``;
}

export function blocks(...parts: readonly string[]): string {
  return parts.filter((part) => part !== '').join('\n\n');
}

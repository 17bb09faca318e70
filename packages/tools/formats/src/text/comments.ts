// A mark that touches a number (`5%`, `1.#INF`) and a spreadsheet's `#N/A` are faulty values,
// which must not pass for comments.
const QUOTE_OR_COMMENT = new RegExp(
  [
    /"[^"]*"/,
    /\/[/*]/,
    /(?<![\w.])#(?!N\/A|(?:DIV\/0|VALUE|REF|NUM|NULL|SPILL|WERT|ZAHL)!|NAME\?|NV\b)/,
    /#(?=\s)/,
    /^%|(?<![\w.])%(?!\s*(?:[,;]|$))/,
  ]
    .map((part) => part.source)
    .join('|'),
  'g',
);

/** The line that opens or closes a block of code in Markdown, copied along with its contents. */
export function isFence(text: string): boolean {
  return /^```\w*\s*$/.test(text);
}

/** Removes the comments of shell, MATLAB and C from successive lines. */
export class CommentStripper {
  /** The line on which a C block comment that is still open began. */
  openSince: number | undefined;

  strip(text: string, line: number): string {
    if (isFence(text)) return '';
    if (this.openSince === undefined && !/[#%/]/.test(text)) return text;
    let kept = '';
    let from = 0;
    for (;;) {
      if (this.openSince !== undefined) {
        const close = text.indexOf('*/', from);
        if (close < 0) return kept;
        this.openSince = undefined;
        from = close + 2;
      }
      const mark = nextComment(text, from);
      kept += text.slice(from, mark?.index);
      if (mark?.[0] !== '/*') return kept;
      this.openSince = line;
      kept += ' ';
      from = mark.index + 2;
    }
  }
}

function nextComment(text: string, from: number): RegExpExecArray | null {
  QUOTE_OR_COMMENT.lastIndex = from;
  let match = QUOTE_OR_COMMENT.exec(text);
  while (match?.[0].startsWith('"') === true) match = QUOTE_OR_COMMENT.exec(text);
  return match;
}

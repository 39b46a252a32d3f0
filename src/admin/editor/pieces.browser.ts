import { type Markup, standsAlone, textMarkup, trimMarkup } from './markup.browser.js';

/** A block, a block element, or the text of one paragraph, with the white space before it. */
export interface Piece {
  readonly gap: string;
  readonly parts: readonly Markup[];
}

/** Cuts markup into pieces. In classic text a blank line ends a paragraph. */
export function splitPieces(content: readonly Markup[], classic: boolean): { pieces: Piece[]; tail: string } {
  const pieces: Piece[] = [];
  let run: Markup[] = [];
  let gap = '';

  function endRun(): void {
    const { lead, inner, tail } = trimMarkup(run);
    run = [];
    gap += lead;
    if (inner.length === 0) return;
    pieces.push({ gap, parts: inner });
    gap = tail;
  }

  for (const part of content) {
    if (standsAlone(part)) {
      endRun();
      run.push(part);
      endRun();
    } else if (part.kind === 'text' && classic) {
      for (const [index, text] of part.source.split(/(\n[ \t\r\n]*\n)/).entries()) {
        if (text) run.push(textMarkup(text));
        if (index % 2 === 0) continue;
        run.pop();
        endRun();
        gap += text;
      }
    } else run.push(part);
  }
  endRun();
  return { pieces, tail: gap };
}

const MARK = '\ue000';
const SLOT = /<p>\s*\ue000(\d+)\ue000\s*<\/p>|\ue000(\d+)\ue000/g;

/**
 * Keeps finished HTML out of a text while the rest is worked on, so that it is given no paragraphs
 * and no shortcode runs from what another one printed.
 */
export class Slots {
  readonly #filled: string[] = [];

  /** A text in which nothing can be taken for a slot. */
  static clean(text: string): string {
    return text.replaceAll(MARK, '&#xe000;');
  }

  /** The stand-in for a piece of HTML. */
  hold(html: string): string {
    return `${MARK}${this.#filled.push(html) - 1}${MARK}`;
  }

  /** A slot that has a paragraph to itself takes its place, unless it is only text. */
  fill(text: string): string {
    if (this.#filled.length === 0) return text;
    return text.replace(SLOT, (_, alone: string | undefined, inline: string | undefined) => {
      const html = this.#filled[Number(alone ?? inline)] ?? '';
      const isInline = /^(?:[^<]|<(?:a|abbr|b|code|em|i|span|strong|time)[\s>])/.test(html);
      return alone !== undefined && isInline ? `<p>${html}</p>` : html;
    });
  }
}

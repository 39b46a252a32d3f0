const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}';
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
const FIGURE = new RegExp(`^(?:true|false|(?=.*\\d)\\P{L}*(?:(?:e|t|${MONTH})\\P{L}*)?(?:[ap]m)?)$`, 'iu');

/** Whether a cell holds what a spreadsheet shows for a formula that failed. */
export const isErrorValue = (text: string): boolean =>
  /^#(N\/A|NV|NAME\?|(DIV\/0|VALUE|WERT|REF|BEZUG|NUM|NULL|SPILL|CALC|ERROR)!)$/.test(text);

/** Spaces around one line are a slip. A longer text keeps its own. */
const tidy = (text: string): string => (text.trim().includes('\n') ? text : text.trim());

function isAtRisk(text: string): boolean {
  const bare = text.replace(/^'+/, '');
  return (
    FORMULA.test(bare) || isErrorValue(bare) || (bare.length < 60 && FIGURE.test(bare)) || tidy(bare) !== bare
  );
}

/** Puts an apostrophe before text that a spreadsheet would run as a formula, or turn into a number or date. */
export const guardText = (text: string): string => (isAtRisk(text) ? `'${text}` : text);

/** Undoes `guardText`, and the `="0012"` that other programs write. The apostrophe of "'Tis" stays. */
export function unguardText(cell: string): string {
  if (cell.startsWith("'") && isAtRisk(cell)) return cell.slice(1);
  const text = tidy(cell);
  return /^="([^"]*)"$/.exec(text)?.[1] ?? text;
}

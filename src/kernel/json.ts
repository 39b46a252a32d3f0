import { t } from './translate.js';

const MAX_DEPTH = 32;
const MAX_VALUES = 500_000;

/** Why this JSON from outside is not to be parsed, if there is a reason. Parsed, `[{},{},…]` takes twenty times its size. */
export function excessInJson(text: string): string | undefined {
  let [depth, values, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"') inString = !inString;
    else if (inString) at += Number(mark === '\\');
    else if (mark === ']' || mark === '}') depth--;
    else if (mark === ',' || mark === '[' || mark === '{') {
      if (mark !== ',' && ++depth > MAX_DEPTH)
        return t('It is nested too deeply. The limit is {most} levels.', { most: MAX_DEPTH });
      if (++values > MAX_VALUES) return t('It holds more than {most} values.', { most: MAX_VALUES });
    }
  }
  return undefined;
}

import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../kernel/collections.js';
import { t } from '../kernel/translate.js';

/** The characters of any one text: a field's, or a post's content. */
export const MAX_LENGTH = 5_000_000;
/** The rows or values of a field that declares no limit of its own. */
export const MAX_ITEMS = 10_000;

export const lengthFault = ({ length }: string, most = MAX_LENGTH): string | undefined =>
  length > most ? t('It may have at most {most} characters, and has {length}.', { most, length }) : undefined;

/** Makes a function that finds the equal of a value in a list, without comparing it with each. */
export function finderIn(list: readonly unknown[]): (value: unknown) => unknown {
  let byJson: Map<string, unknown[]> | undefined;
  return (value) => {
    if (list.length < 10) return list.find((item) => isDeepStrictEqual(item, value));
    byJson ??= groupBy(list, (item) => JSON.stringify(item));
    return byJson.get(JSON.stringify(value))?.find((item) => isDeepStrictEqual(item, value));
  };
}

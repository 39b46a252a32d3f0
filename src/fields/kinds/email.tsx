import { quote } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { defineFieldType } from '../define.js';
import { InvalidValue } from '../field.js';
import { lineInput } from '../form/controls.js';
import { parseText, textIndex } from './text.js';

export const isEmail = (text: string): boolean =>
  text.length <= 254 && /^[^\s\p{Cc}@<>()[\],;:"/\\?]+@[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)+$/u.test(text);

export const email = defineFieldType<object, string>('email', {}, () => ({
  parse(input) {
    const address = parseText(input).trim();
    if (!isEmail(address))
      throw new InvalidValue(t('{value} is not an email address.', { value: quote(input) }));
    return address;
  },
  index: textIndex,
  Input: lineInput({ inputmode: 'email', autocapitalize: 'none' }),
  show: (address) => <a href={`mailto:${address}`}>{address}</a>,
}));

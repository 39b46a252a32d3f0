import { quote } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { defineFieldType } from '../define.js';
import { InvalidValue } from '../field.js';
import { lineInput } from '../form/controls.js';
import { longTextIndex, parseText } from './text.js';

export const isWebAddress = (text: string): boolean =>
  /^https?:\/\/[^\p{Cc}]+$/iu.test(text) && URL.canParse(text);

export const url = defineFieldType<object, string>('url', {}, () => ({
  parse(input) {
    const address = parseText(input).trim();
    if (isWebAddress(address) || /^\/(?![/\\])[^\p{Cc}]*$/u.test(address)) return address;
    throw new InvalidValue(
      t('{value} is not a web address. Start it with https://, or with / for this site.', {
        value: quote(input),
      }),
    );
  },
  index: longTextIndex,
  Input: lineInput({ inputmode: 'url', autocapitalize: 'none' }),
  show: (address) => <a href={address}>{address.replace(/^https?:\/\/(www\.)?|(?<=.)\/$/g, '')}</a>,
}));

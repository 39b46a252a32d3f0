import { isRecord } from '../../kernel/check.js';
import { quote } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { defineFieldType } from '../define.js';
import { InvalidValue, type KeyTypes } from '../field.js';
import { longTextIndex, parseText } from './text.js';

/** Where a link leads, and what it says. */
export interface Link {
  /** A web address, a path, an anchor, or an address that starts with `mailto:`, `tel:` or `sms:`. */
  readonly url: string;
  readonly title: string;
  readonly newTab: boolean;
}

type LinkInput = string | (Pick<Link, 'url'> & Partial<Link>);

const SCHEMES = ['http:', 'https:', 'mailto:', 'tel:', 'sms:'];
const BASE = 'https://base.invalid';

function parseLink(input: unknown): Link {
  const given = isRecord(input) ? input : { url: input };
  const url = parseText(given.url ?? '').trim();
  if (url === '') throw new InvalidValue(t('A link needs an address.'));
  if (!URL.canParse(url, BASE) || !SCHEMES.includes(new URL(url, BASE).protocol))
    throw new InvalidValue(
      t('{value} is no address to link to. Start it with https://, / or mailto:.', { value: quote(url) }),
    );
  const newTab = given.newTab === true || given.newTab === 'true' || given.target === '_blank';
  return { url, title: parseText(given.title ?? ''), newTab };
}

export const link = defineFieldType<object, Link, LinkInput, { '.url': KeyTypes<string> }>(
  'link',
  {},
  () => ({
    parse: parseLink,
    json: {
      type: 'object',
      properties: { url: { type: 'string' }, title: { type: 'string' }, newTab: { type: 'boolean' } },
    },
    parts: { url: { ...longTextIndex, of: ({ url }) => url } },
    label: 'set',
    toForm: ({ url, title, newTab }) => ({ url, title, newTab: newTab ? 'true' : '' }),
    isBlank: ({ url = '', title = '' }) => (url + title).trim() === '',
    Input: ({ name, node }) => (
      <div class="parts">
        <label>
          {t('Address')}
          <input type="text" inputmode="url" name={`${name}.url`} value={node.at('url').value} />
        </label>
        <label>
          {t('Text')}
          <input type="text" name={`${name}.title`} value={node.at('title').value} />
        </label>
        <label class="check part-address">
          <input
            type="checkbox"
            name={`${name}.newTab`}
            value="true"
            checked={node.at('newTab').value !== ''}
          />{' '}
          {t('Open in a new tab')}
        </label>
      </div>
    ),
    toMeta: ({ url, title, newTab }) => ({ title, url, target: newTab ? '_blank' : '' }),
    toText: ({ title }) => title,
    show: ({ url, title, newTab }) => (
      <a href={url} target={newTab ? '_blank' : undefined}>
        {title || url}
      </a>
    ),
  }),
);

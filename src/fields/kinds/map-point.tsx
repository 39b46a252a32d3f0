import { isRecord } from '../../kernel/check.js';
import { quote } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { defineFieldType } from '../define.js';
import { InvalidValue, type KeyTypes } from '../field.js';
import { withDecimalPoint } from '../form/decimal-comma.js';
import { numberIndex, numeralOf, parseNumber } from './number.js';

/** A place on the earth, in degrees. */
export interface MapPoint {
  readonly lat: number;
  readonly lng: number;
  readonly address?: string;
}

function parsePoint(input: unknown): MapPoint {
  const pair = typeof input === 'string' ? input.split(',') : [];
  const given = isRecord(input) ? input : pair.length === 2 ? { lat: pair[0], lng: pair[1] } : {};
  if (given.lat === undefined || given.lng === undefined) {
    throw new InvalidValue(t('{value} is not a point with "lat" and "lng".', { value: quote(input) }));
  }
  const [lat, lng] = [parseNumber(given.lat), parseNumber(given.lng)];
  if (Math.abs(lat) > 90 || Math.abs(lng) > 180) {
    throw new InvalidValue(
      t('{lat}, {lng} is not on the map: latitude goes to 90, and longitude to 180.', { lat, lng }),
    );
  }
  return { lat, lng, ...(typeof given.address === 'string' && given.address && { address: given.address }) };
}

export const mapPoint = defineFieldType<
  object,
  MapPoint,
  MapPoint,
  { '.lat': KeyTypes<number>; '.lng': KeyTypes<number> }
>('mapPoint', {}, () => ({
  parse: parsePoint,
  parts: {
    lat: { ...numberIndex('real'), of: (point) => point.lat },
    lng: { ...numberIndex('real'), of: (point) => point.lng },
  },
  json: {
    type: 'object',
    properties: { lat: { type: 'number' }, lng: { type: 'number' }, address: { type: 'string' } },
  },
  label: 'set',
  toForm: ({ lat, lng, address = '' }) => ({ address, lat: String(lat), lng: String(lng) }),
  // Degrees have no thousands.
  fromForm: (text, part) => (part === 'address' ? text : withDecimalPoint(text)),
  isBlank: (parts) => Object.values(parts).every((part) => part.trim() === ''),
  Input: ({ name, node }) => (
    <div class="parts">
      {Object.entries({ address: t('Address'), lat: t('Latitude'), lng: t('Longitude') }).map(
        ([part, label]) => (
          <label class={`part-${part}`}>
            {label}
            <input type="text" name={`${name}.${part}`} value={node.at(part).value} />
          </label>
        ),
      )}
    </div>
  ),
  toCell: ({ lat, lng, address }) =>
    [numeralOf(lat), numeralOf(lng), ...(address ? [address] : [])].join(', '),
  fromCell(text) {
    const [, lat, lng, address] = /^([-+]?[\d.]+)\s*[,;]\s*([-+]?[\d.]+)(?:[,;] ?(.*))?$/s.exec(text) ?? [];
    // Two numbers with decimal commas would otherwise read as a point and an address.
    if (!lat || (address && /^\S+,\d+\s*[,;]/.test(text) && !lat.includes('.')))
      throw new InvalidValue(t('{value} is not a point like 53.8, -1.55.', { value: quote(text) }));
    return { lat, lng, address };
  },
  toText: (point) => point.address ?? '',
  show: ({ lat, lng, address }) => (
    <a href={`https://www.openstreetmap.org/?mlat=${lat}&mlon=${lng}#map=16/${lat}/${lng}`}>
      {address ?? `${lat}, ${lng}`}
    </a>
  ),
}));

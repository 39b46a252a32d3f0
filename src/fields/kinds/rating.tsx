import { z } from 'zod';
import { t } from '../../kernel/translate.js';
import { defineFieldType } from '../define.js';
import { checkBounds, numberCell, numberIndex, parseInteger } from './number.js';

export const rating = defineFieldType<{ readonly max?: number }, number>(
  'rating',
  { max: z.int().min(1).max(100).optional() },
  ({ max = 5 }) => ({
    ...numberCell,
    parse: parseInteger,
    check: (value) => checkBounds(value, { min: 1, max }),
    index: numberIndex('integer'),
    label: 'set',
    Input: ({ name, node }) => (
      <div class="rating">
        {Array.from({ length: Math.max(max, Math.min(Number(node.value) || 0, 100)) }, (_, index) => (
          <label>
            <input
              type="radio"
              name={name}
              value={index + 1}
              checked={node.value === String(index + 1)}
              aria-label={t('{stars} out of {most}', { stars: index + 1, most: max })}
            />
            <span aria-hidden="true">★</span>
          </label>
        ))}
        <label class="unrated">
          <input
            type="radio"
            name={name}
            value={/^[1-9]\d?$/.test(node.value) ? '' : node.value}
            checked={!/^[1-9]\d?$/.test(node.value)}
          />
          <span>{t.context('rating', 'None')}</span>
        </label>
      </div>
    ),
    show: (value) => (
      <span class="stars" role="img" aria-label={t('{stars} out of {most}', { stars: value, most: max })}>
        {Array.from({ length: max }, (_, index) => (index < value ? '★' : '☆')).join('')}
      </span>
    ),
  }),
);

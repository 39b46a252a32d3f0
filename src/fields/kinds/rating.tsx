import { z } from 'zod';
import { defineFieldType } from '../define.js';
import { checkBounds, numberIndex, parseInteger } from './number.js';

export const rating = defineFieldType<{ readonly max?: number }, number>(
  'rating',
  { max: z.int().min(1).max(100).optional() },
  ({ max = 5 }) => ({
    parse: parseInteger,
    check: (value) => checkBounds(value, { min: 1, max }),
    index: numberIndex('integer'),
    show: (value) => (
      <span class="stars" role="img" aria-label={`${value} out of ${max}`}>
        {Array.from({ length: max }, (_, index) => (index < value ? '★' : '☆')).join('')}
      </span>
    ),
  }),
);

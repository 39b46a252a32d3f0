import { autop } from '@wordpress/autop';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEED } from '#test/seed';
import { withParagraphs } from './paragraphs.js';

test('plain text gets the paragraphs that autop gives it', () => {
  const piece = fc.constantFrom(
    'a',
    'b c',
    'word',
    '\n',
    '\n',
    '\n\n',
    ' ',
    '\u00a0',
    '>',
    '$&',
    '[video]',
    '<b>',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
      expect(withParagraphs(pieces.join(''))).toBe(autop(pieces.join('')));
    }),
    { seed: SEED, numRuns: 3000 },
  );
});

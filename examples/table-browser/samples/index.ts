import { definePlugin } from 'quoin';
import { parts } from '../model.js';

const SIZES = {
  'Brake cable': ['front', 'rear', 'tandem'],
  Chain: ['7 speed', '8 speed', '9 speed', 'single speed'],
  'Inner tube': ['16 inch', '20 inch', '26 inch', '28 inch'],
  Mudguard: ['black', 'silver'],
  Saddle: ['child', 'racing', 'touring'],
  Spoke: ['260 mm', '274 mm', '288 mm', '292 mm'],
  Tyre: ['gravel', 'road', 'studded', 'town'],
};

export default definePlugin({
  name: 'samples',
  version: '1.0.0',
  description: 'Adds invented bicycle parts at the first start.',
  activate: (site) =>
    site.table(parts).addMany(
      Object.entries(SIZES).flatMap(([kind, sizes], aisle) =>
        sizes.map((size, place) => ({
          name: `${kind}, ${size}`,
          shelf: `${'ABCDEFG'[aisle]}${place + 1}`,
          stock: (aisle * 17 + place * 29 + 12) % 48,
        })),
      ),
    ),
});

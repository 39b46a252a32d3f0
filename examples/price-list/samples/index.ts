import { definePlugin } from 'quoin';
import { pricedPost } from '../plugin.js';

// biome-ignore format: a table
const GOODS = [
  ['mug', 'Harbour mug', 'Table', '18.50', 'EUR', 24, 'Holds a third of a litre, and has room for three fingers.'],
  ['bowl', 'Moss bowl', 'Table', '32.00', 'EUR', 9, 'Wide and shallow, with a green ash glaze.'],
  ['vase', 'Ember vase', 'Shelf', '64.00', 'GBP', 3, 'Fired with wood, so no two are the same red.'],
  ['plate', 'Ring plate', 'Table', '19.99', 'GBP', 12, 'White stoneware with one blue line.'],
  ['teapot', 'Peat teapot', 'Table', '85.00', 'USD', 2, 'Makes four cups, and does not drip.'],
] as const;

export default definePlugin({
  name: 'samples',
  version: '1.0.0',
  description: 'Adds invented pottery at the first start.',
  async activate(site) {
    for (const [picture, title, category, amount, currency, quantity, content] of GOODS) {
      await site.save(pricedPost, {
        status: 'publish',
        title,
        content,
        image: await site.addMedia(new URL(`./${picture}.webp`, import.meta.url), { alt: title }),
        fields: { price: { amount, currency }, quantity },
        terms: { category: [{ name: category }] },
      });
    }
  },
});

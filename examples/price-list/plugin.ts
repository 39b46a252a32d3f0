import { definePlugin, extendType, field, type Money, multiplyMoney, post } from 'quoin';

const box = 'Stock';
const money = { box, currency: 'EUR', currencies: ['GBP', 'USD'] };

export const pricedPost = extendType(post, {
  boxes: { [box]: { place: 'side', order: 5 } },
  fields: {
    price: field.money({ ...money, min: 0, public: true }),
    quantity: field.integer({ box, min: 0, default: 1, public: true }),
    lineTotal: field.computed(
      field.money(money),
      ({ price, quantity }: { price: Money | null; quantity: number }) =>
        price && multiplyMoney(price, quantity),
    ),
  },
});

export default definePlugin({
  name: 'price-list',
  version: '1.0.0',
  description: 'Gives posts a price and a quantity, and adds them up.',
  setup(site) {
    site.type(pricedPost);
    site.list(pricedPost, () => ({
      // These take the place of the usual columns, so there is none for the author, tags or comments.
      columns: ['image', 'title', 'category', 'price', 'quantity', 'lineTotal', 'date'],
      totals: ['lineTotal'],
    }));
  },
});

import { slugify } from '../../kernel/text.js';

/** `Seller’s phone` and `sellers_phone` give `sellersPhone`. */
export const camelCase = (text: string): string =>
  slugify(text).replace(/[-_]+(.?)/gu, (_, letter: string) => letter.toUpperCase());

/** `Used car` gives `used_car`. */
export const snakeCase = (text: string): string => slugify(text).replaceAll('-', '_');

// What the manual's shorter samples take for granted.
import {
  column,
  defineSettings,
  defineTable,
  field,
  type Post,
  type Site,
  type Term,
  type View,
} from 'quoin';

export declare const site: Site;
export declare const view: View;
export declare const golf: Post;
export declare const volvo: Term;
export declare const markSold: (ids: number[], quietly: boolean | null) => Promise<string>;
export declare const refreshStock: () => Promise<void>;
export declare const mailReport: () => Promise<void>;
export declare const ordersWithWrongTotals: () => Promise<number[]>;
export declare const addUpAgain: () => Promise<void>;
export declare const fetchStock: (payload: unknown, signal: AbortSignal) => Promise<void>;
export declare const fetchRates: () => Promise<Record<string, number>>;

export const shop = defineSettings({ name: 'shop', fields: { email: field.email() } });
export const orders = defineTable({
  name: 'shop_orders',
  columns: { customer: column.text(), is_paid: column.boolean({ default: false }) },
});

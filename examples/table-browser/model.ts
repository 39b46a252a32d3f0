import { column, defineTable, field, type Site, type TableRow } from 'quoin';

const PER_PAGE = 10;

export const parts = defineTable({
  name: 'parts',
  columns: { name: column.text(), shelf: column.text(), stock: column.integer() },
  search: ['name', 'shelf'],
});

/** What an edit has to hold. */
export const partFields = {
  name: field.text({ required: true }),
  shelf: field.text({ required: true, maxLength: 4 }),
  stock: field.integer({ required: true, min: 0 }),
};

export type Part = TableRow<typeof parts>;

export interface Listing {
  rows: Part[];
  page: number;
  pages: number;
}

/** One page of the parts that match, or the last page if there are fewer. */
export async function listParts(site: Site, search: string | null, wanted: number): Promise<Listing> {
  const [table, where] = [site.table(parts), { search }];
  const pages = Math.max(Math.ceil((await table.count(where)) / PER_PAGE), 1);
  const page = Math.min(wanted, pages);
  const rows = await table.find({
    where,
    orderBy: { name: 'asc' },
    limit: PER_PAGE,
    offset: (page - 1) * PER_PAGE,
  });
  return { rows, page, pages };
}

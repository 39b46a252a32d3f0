import { definePlugin, field, Refusal, renderHtml } from 'quoin';
import { listParts, type Part, partFields, parts } from './model.js';
import * as view from './view.js';

const needs = 'edit_others_posts';
const id = field.integer({ required: true });

export default definePlugin({
  name: 'table-browser',
  version: '1.0.0',
  description: 'Browses and edits a table of parts.',
  tables: [parts],
  setup(site) {
    async function partWith(id: number): Promise<Part> {
      const part = await site.table(parts).get(id);
      if (!part) throw new Refusal('That part has been deleted.', 404);
      return part;
    }

    const list = site.endpoint('parts.list', {
      needs,
      input: { search: field.text(), page: field.integer({ min: 1, default: 1 }) },
      run: async ({ input }) => renderHtml(view.rows(await listParts(site, input.search, input.page))),
    });

    const show = site.endpoint('parts.show', {
      needs,
      input: { id, editing: field.boolean() },
      run: async ({ input }) =>
        renderHtml((input.editing ? view.editor : view.row)(await partWith(input.id))),
    });

    const save = site.endpoint('parts.save', {
      needs,
      input: { id, ...partFields },
      async run({ input: { id, ...values } }) {
        await site.table(parts).update(id, values);
        return renderHtml(view.row(await partWith(id)));
      },
    });

    site.script('parts', new URL('./parts.browser.ts', import.meta.url));
    site.style('parts', new URL('./style.css', import.meta.url));
    site.adminPage('parts', {
      title: 'Parts',
      needs,
      menu: { icon: 'cog' },
      async render({ table }) {
        site.use('parts', { list: list.link, show: show.link, save: save.link });
        return view.screen(table, await listParts(site, null, 1));
      },
    });
  },
});

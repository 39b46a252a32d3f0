import { column, definePlugin, defineSettings, defineTable, field } from 'quoin';

export const notes = defineTable({
  name: 'short_name_notes',
  columns: { text: column.text(), sent_at: column.time() },
});

export const settings = defineSettings({
  name: 'short-name',
  title: 'Plugin title settings',
  fields: { mailTo: field.email({ description: 'Each note is mailed to this address.' }) },
});

export default definePlugin({
  name: 'plugin-name',
  title: 'Plugin title',
  version: '0.1.0',
  description: 'Plugin description',
  license: 'GPL-2.0-or-later',
  quoin: 'quoin-range',
  tables: [notes],
  setup(site) {
    const rows = site.table(notes);
    site.settingsPage(settings);

    const form = site.form('short-name', {
      needs: 'nobody',
      fields: { text: field.longText({ label: 'Your note', required: true }) },
      thanks: 'Thank you for your note.',
      async submit({ text }) {
        await rows.add({ text, sent_at: site.now() });
        const { mailTo } = site.settingsOf(settings);
        if (mailTo) await site.sendMail({ to: mailTo, subject: 'A new note', text });
      },
    });
    site.shortcode('short-name', {}, () => form.render());

    site.adminPage('short-name', {
      title: 'Plugin title',
      needs: 'edit_others_posts',
      async render({ table, pager, page, when }) {
        const found = await rows.find({ orderBy: { id: 'desc' }, limit: 20, offset: (page - 1) * 20 });
        const lines = found.map(({ text, sent_at }) => (
          <tr>
            <td class="prose">{text}</td>
            <td>{when(sent_at)}</td>
          </tr>
        ));
        return [
          table(['Note', 'Sent'], lines, 'No notes yet. Put [short-name] on a page.'),
          pager(await rows.count(), 20),
        ];
      },
    });
  },
});

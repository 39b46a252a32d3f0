import {
  attachment,
  column,
  definePlugin,
  defineSettings,
  defineTable,
  field,
  type Site,
  textToHtml,
  translator,
} from 'quoin';

const t = translator('submissions');

/** The images of submissions that have never been published. */
const waiting = defineTable({
  name: 'submissions_images',
  columns: { post_id: column.integer(), image_id: column.integer() },
  unique: [['post_id']],
});

export const settings = defineSettings({
  name: 'submissions',
  title: t.later('Submission settings'),
  description: t.later('Put [submissions] into any page to show the form.'),
  fields: {
    type: field.text({
      label: t.later('Type of the drafts'),
      default: 'post',
      description: t.later('The name of a type.'),
    }),
    mailTo: field.email({
      many: true,
      label: t.later('Mail new submissions to'),
      description: t.later('Without an address, they go to the administrators.'),
    }),
  },
});

/** The setting, while it names a type. Nothing that a visitor sends is lost to a wrong one. */
function typeOfDrafts(site: Site): string {
  const { type } = site.settingsOf(settings);
  return site.types.has(type) && type !== 'attachment' ? type : 'post';
}

export default definePlugin({
  name: 'submissions',
  title: t.later('Submissions'),
  version: '1.0.0',
  description: t.later('Visitors send a title, a text and an image, which become a draft.'),
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  languages: new URL('./languages/', import.meta.url),
  tables: [waiting],
  pages: { submit: { title: t.later('Submit a post'), slug: 'submit', content: '[submissions]' } },
  setup(site) {
    const rows = site.table(waiting);
    const form = site.form('submission', {
      needs: 'nobody',
      fields: {
        title: field.text({ label: t.later('Title'), required: true, maxLength: 200 }),
        text: field.longText({ label: t.later('Text'), required: true, maxLength: 50_000 }),
        image: field.image({
          label: t.later('Image'),
          description: t.later('A JPEG, PNG, WebP or GIF of up to 10 MB.'),
        }),
      },
      button: t.later('Send for review'),
      thanks: t.later('Thank you. An editor will read it.'),
      async submit({ title, text, image }, { user }) {
        const type = typeOfDrafts(site);
        const { id } = await site.save(type, { title, content: textToHtml(text), author: user?.id, image });
        if (image) {
          // A private file cannot be a featured image. Attached, it stays hidden for as long as its post is.
          await site.save(attachment, { id: image, title, parent: id, status: 'publish' });
          await rows.add({ post_id: id, image_id: image });
        }
        await site.mailOwners(() => ({
          to: site.settingsOf(settings).mailTo,
          subject: t('New submission: {title}', { title }),
          text: `${text}\n\n${site.url(site.adminLink(`/content/${type}/${id}`))}`,
        }));
      },
    });
    site.shortcode('submissions', {}, () => form.render(), {
      label: t.later('Submission form'),
      description: t.later('Visitors send a title, a text and an image, which become a draft.'),
    });

    site.action('post.published', ({ id }) => rows.delete({ post_id: id }));
    // Without its post, an image that was turned down would have a public page.
    site.action('post.deleted', async ({ id }) => {
      const row = await rows.get({ post_id: id });
      if (!row) return;
      await rows.delete(row.id);
      const image = await site.get(attachment, row.image_id, { status: ['any', 'trash'] });
      const uses = await site.count([...site.types.keys()], {
        where: { image: row.image_id },
        status: 'any',
      });
      if (image?.parentId === null && uses === 0) await site.delete(attachment, image.id);
    });

    site.settingsPage(settings);
    site.notice(
      ({ path }) =>
        path === '/screen/submissions-settings' &&
        typeOfDrafts(site) !== site.settingsOf(settings).type && {
          text: t('“{type}” is no type for drafts, so submissions become posts.', {
            type: site.settingsOf(settings).type,
          }),
        },
    );
  },
});

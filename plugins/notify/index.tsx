import { column, definePlugin, defineTable, translator, ValidationError } from 'quoin';

const t = translator('notify');

/** The posts that have been public, so that one which is withdrawn and published again makes no second mail. */
const told = defineTable({
  name: 'notify_told',
  columns: { post_id: column.integer() },
  unique: [['post_id']],
});

export default definePlugin({
  name: 'notify',
  title: t.later('Notify authors'),
  version: '1.0.0',
  description: t.later('Mails an author once, when their post is first published.'),
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  languages: new URL('./languages/', import.meta.url),
  tables: [told],
  setup(site) {
    const rows = site.table(told);

    async function isFirstTime(post_id: number): Promise<boolean> {
      if (await rows.get({ post_id })) return false;
      await rows.add({ post_id });
      return true;
    }

    site.action('post.published', async ({ id, type, title, link, author }) => {
      const isForReaders = type !== 'attachment' && site.types.get(type)?.public;
      if (!isForReaders || !(await isFirstTime(id)) || !author?.email) return;
      const mail = site.inLanguageOf(author, () => {
        const values = {
          name: author.name,
          title: title.replace(/\p{Cc}+/gu, ' ') || t('Untitled'),
          site: site.settings.title,
          link: site.url(link),
        };
        return {
          subject: t('Published: {title}', values),
          text: t('Hello {name},\n\n“{title}” is now published on {site}:\n{link}\n', values),
        };
      });
      await site.sendMail({ ...mail, to: author.email }).catch((error: unknown) => {
        // An imported account may have anything for an address, which must not hold up publishing.
        if (!(error instanceof ValidationError)) throw error;
        site.log.warn({ post: id }, `${author.login} has no address that mail can go to`);
      });
    });

    // A post that was public before this plugin was on has had its first time.
    site.action('post.saved', async ({ id, status }, { previous }) => {
      if (previous?.status === 'publish' && status !== 'publish') await isFirstTime(id);
    });

    site.action('post.deleted', ({ id }) => rows.delete({ post_id: id }));
  },
});

import { definePlugin, defineSettings, field } from 'quoin';
import { addInbox } from './inbox.js';
import { messages } from './messages.js';
import { t } from './translate.js';

export { messages };

export const settings = defineSettings({
  name: 'contact',
  title: t.later('Contact settings'),
  description: t.later('Put [contact] into any page to show the form.'),
  menu: { under: 'contact' },
  fields: {
    mailTo: field.email({
      many: true,
      label: t.later('Mail messages to'),
      description: t.later('Without an address, they go to the administrators.'),
    }),
    thanks: field.text({
      label: t.later('What the sender is told'),
      default: t.later('Thank you. Your message has been sent.'),
    }),
  },
});

export default definePlugin({
  name: 'contact',
  title: t.later('Contact form'),
  version: '1.0.0',
  description: t.later('A contact form whose messages are stored, and mailed to you.'),
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  languages: new URL('./languages/', import.meta.url),
  tables: [messages],
  pages: { contact: { title: t.later('Contact'), content: '[contact]' } },
  setup(site) {
    const form = site.form('contact', {
      needs: 'nobody',
      fields: {
        name: field.text({ label: t.later('Name'), required: true, maxLength: 100 }),
        email: field.email({ label: t.later('Email'), required: true }),
        subject: field.text({ label: t.later('Subject'), required: true, maxLength: 150 }),
        message: field.longText({ label: t.later('Message'), required: true, maxLength: 10_000 }),
      },
      button: t.later('Send message'),
      thanks: () => site.settingsOf(settings).thanks,
      async submit(values, { link }) {
        const { name, email, subject, message } = values;
        await site.table(messages).add({ ...values, link, date: site.now() });
        await site.mailOwners(() => ({
          to: site.settingsOf(settings).mailTo,
          replyTo: email,
          subject: t('Message from {name}: {subject}', { name, subject }),
          text: `${message}\n\n${name} <${email}>\n${site.url(link)}`,
        }));
      },
    });
    site.shortcode(
      'contact',
      {
        subject: field.text({
          label: t.later('Subject'),
          description: t.later('What the subject starts as.'),
        }),
      },
      ({ subject }) => form.render(undefined, { subject }),
      { label: t.later('Contact form'), description: t.later('Its messages are stored, and mailed to you.') },
    );
    addInbox(site);
    site.settingsPage(settings);
  },
});

import { definePlugin, defineSettings, field } from 'quoin';
import { addInbox } from './inbox.js';
import { messages } from './messages.js';

export { messages };

export const settings = defineSettings({
  name: 'contact',
  title: 'Contact settings',
  description: 'Put [contact] into any page to show the form.',
  menu: { under: 'contact' },
  fields: {
    mailTo: field.email({
      many: true,
      label: 'Mail messages to',
      description: 'Without an address, they go to the administrators.',
    }),
    thanks: field.text({
      label: 'What the sender is told',
      default: 'Thank you. Your message has been sent.',
    }),
  },
});

export default definePlugin({
  name: 'contact',
  title: 'Contact form',
  version: '1.0.0',
  description: 'A contact form whose messages are stored, and mailed to you.',
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  tables: [messages],
  pages: { contact: { title: 'Contact', content: '[contact]' } },
  setup(site) {
    const form = site.form('contact', {
      needs: 'nobody',
      fields: {
        name: field.text({ required: true, maxLength: 100 }),
        email: field.email({ required: true }),
        subject: field.text({ required: true, maxLength: 150 }),
        message: field.longText({ required: true, maxLength: 10_000 }),
      },
      button: 'Send message',
      thanks: () => site.settingsOf(settings).thanks,
      async submit(values, { link }) {
        const { name, email, subject, message } = values;
        await site.table(messages).add({ ...values, link, date: site.now() });
        await site.mailOwners({
          to: site.settingsOf(settings).mailTo,
          replyTo: email,
          subject: `Message from ${name}: ${subject}`,
          text: `${message}\n\n${name} <${email}>\n${site.url(link)}`,
        });
      },
    });
    site.shortcode(
      'contact',
      { subject: field.text({ description: 'What the subject starts as.' }) },
      ({ subject }) => form.render(undefined, { subject }),
      { label: 'Contact form', description: 'Its messages are stored, and mailed to you.' },
    );
    addInbox(site);
    site.settingsPage(settings);
  },
});

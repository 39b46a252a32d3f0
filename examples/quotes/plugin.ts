import { definePlugin, field, textToHtml } from 'quoin';
import { quote, request } from './types.js';

export default definePlugin({
  name: 'quotes',
  version: '1.0.0',
  description: 'Takes requests from visitors, and keeps the quotes for each under it.',
  pages: { form: { title: 'Ask for quotes', content: '[quote-request]' } },
  setup(site) {
    site.type(request);
    site.type(quote);

    const form = site.form('quote-request', {
      needs: 'nobody',
      fields: {
        title: field.text({ label: 'What needs doing?', required: true }),
        details: field.longText(),
        name: field.text({ required: true }),
        email: field.email({ required: true }),
      },
      thanks: 'Thank you. We will write when the quotes are in.',
      async submit({ title, details, name, email }) {
        const content = textToHtml(details ?? '');
        await site.save(request, { status: 'pending', title, content, fields: { customer: name, email } });
      },
    });
    site.shortcode('quote-request', {}, () => form.render());
  },
});

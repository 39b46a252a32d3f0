import { definePlugin, page } from 'quoin';
import { addCars } from './cars.js';

export default definePlugin({
  name: 'samples',
  version: '1.0.0',
  description: 'Adds invented cars and a front page at the first start.',
  async activate(site) {
    const [offer] = await addCars(site);
    const front = await site.save(page, {
      status: 'publish',
      title: 'Find a car',
      content: `[car-search]

<h2>This week’s offer</h2>

The <a href="${offer?.link}">${offer?.title}</a> of [field name=year id=${offer?.id}] is yours for [field name=price id=${offer?.id}].

[posts type=car limit=3 images=yes]`,
    });
    await site.updateSettings({ frontPage: front.id });
  },
});

import { definePlugin } from 'quoin';
import { addCars } from '../../car-dealer/samples/cars.js';
import { addAlbums } from './albums.js';
import { addEvents } from './events.js';
import { addJournal } from './journal.js';
import { addPages } from './pages.js';
import { addPictures } from './pictures.js';
import { addStaff } from './staff.js';
import { addMessages, addReviews } from './visitors.js';

export default definePlugin({
  name: 'samples',
  title: 'Sample content',
  version: '1.0.0',
  description: 'Fills the demo with invented content at its first start.',
  async activate(site) {
    await site.updateSettings({
      title: 'Saltmarsh Motors',
      tagline: 'A garage and motor club on the quay.',
      language: 'en-GB',
      timeZone: 'Europe/London',
      postsPerPage: 12,
    });
    await addStaff(site);
    await addCars(site);
    const pictures = await addPictures(site);
    await addAlbums(site, pictures);
    await addEvents(site, pictures);
    await addJournal(site, pictures);
    await addReviews(site);
    await addMessages(site);
    await addPages(site, pictures);
  },
});
